"""The calls that compute a result and, given a folder, store it with its reports."""
