"""Reading users' files into samples."""
