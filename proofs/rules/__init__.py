"""The inequalities that the certificate checker and the models rely on."""
