"""What is valid in a plan but unwise: the warnings of `cubeout.review`, one concern a file."""
