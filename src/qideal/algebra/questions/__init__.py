"""`qideal.solve`: a user's question becomes polynomial problems, and their answers become formulas."""
