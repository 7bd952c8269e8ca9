"""Files of any kind: replacing them safely, and reading text and CSV as people save them."""
