"""FLAME: the linear classifiers between DWD (theta = 0) and the SVM (theta = 1)."""
