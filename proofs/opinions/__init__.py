"""Second opinions on what the kernel accepted. They can raise an alarm; they prove nothing."""
