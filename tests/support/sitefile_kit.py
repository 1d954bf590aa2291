"""Shared by the tests of site files."""

CLEAN = """[site]
name = "Café d'Été"
latitude = "42°27′59.29″ N"  # as filed
longitude = -83.23499

[[antenna]]
name = "ES-1"
diameter = "7'6\\""
frequency = "14.25 GHz"
power = "100 W"
efficiency = 0.6
arc = ["139W", "72W"]
mount_height = "10 ft"
""".replace("′", "'").replace("″", '\\"')
