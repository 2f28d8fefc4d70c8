# The course's pages, in order. To bring in a chapter of the textbook, delete the "# " before its
# line. Move lines to reorder them. A file of your own at a chapter's path takes its place.
format: jb-book
root: book/index
parts:
  - caption: Chapters
    numbered: true
    chapters:
      - file: book/car-wash
