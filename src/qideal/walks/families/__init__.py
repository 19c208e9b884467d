"""The families of models with (ΦΨ)^n = id: generate the ideal, decompose, prune, name, verify."""
