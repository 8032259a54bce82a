"""The compiled searches. They see small whole numbers only."""
