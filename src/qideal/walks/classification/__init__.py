"""Everything that qideal can say about one model."""
