"""What is known of each part: its form, its role, its material and its mass."""
