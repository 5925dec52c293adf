"""The input files of ORE, the Open Source Risk Engine."""
