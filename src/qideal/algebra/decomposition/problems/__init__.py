"""What the search works on, and what it finds: problems, changes of variables, primes and cells."""
