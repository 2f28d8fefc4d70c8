# qtheory assign book/assignments/week1.yml --roster roster.csv --out rounds/week1
format: 1
title: One server
instructions: Put rates and times into the same unit before you combine them.
exercises:
  - car-wash
  - 05-tool-crib
  - title: Doubts
    question: Which assumption of M/M/1 would you doubt most at a car wash?
    points: 2
    solution: Washes take nearly equal times, so the model overstates the wait.
