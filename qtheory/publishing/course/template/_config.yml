# Any setting of Jupyter Book can go here. The rest are the textbook's.
title: Queues, a short course
author: Your name
