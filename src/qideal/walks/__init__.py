"""Steps, one model, its group and its orbit sum. Needs no Singular."""
