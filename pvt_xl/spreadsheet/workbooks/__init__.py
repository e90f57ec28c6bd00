"""The workbooks that we write. All are built on `book` and `charts`, which hold their one visual language."""
