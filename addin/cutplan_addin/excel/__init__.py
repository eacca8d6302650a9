"""The Excel side: VBA as text, the .xlsm and the .xlam, their install and diagnosis."""
