"""What is stored about each person."""
