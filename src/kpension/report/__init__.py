"""What the commands write. A report's `contents` make a document, and that a page and files."""
