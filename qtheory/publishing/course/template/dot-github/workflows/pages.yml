# Publishes the course on GitHub Pages at every push to main. This has not been run on GitHub.
# Under Settings, Pages, choose "GitHub Actions" as the source.
# Under Settings, Secrets and variables, Actions, set the variable TEXTBOOK_URL to the address of the
# textbook's Git repository. End it with @ and a commit, to keep the textbook as it is now.
name: Publish
on:
  push:
    branches: [main]
  workflow_dispatch:
permissions:
  contents: read
  pages: write
  id-token: write
concurrency: pages
jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install "qtheory-textbook[book] @ git+${TEXTBOOK_URL:?is not set}"
        env:
          TEXTBOOK_URL: ${{ vars.TEXTBOOK_URL }}
      - run: qtheory book build --source .
      - uses: actions/upload-pages-artifact@v3
        with:
          path: _build/html
      - id: deploy
        uses: actions/deploy-pages@v4
