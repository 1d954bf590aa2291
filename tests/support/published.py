"""Figures from public FCC filings."""

# File number, inputs, and what the radiation hazard exhibit printed (mW/cm² and m).
EXHIBITS = [
    (
        "SES-MOD-20110214-00152",
        {
            "diameter": "1.5 m",
            "frequency": "14250 MHz",
            "power": "25.563 dBW",
            "line_loss": "3 dB",
            "gain": "45.9 dBi",
            "efficiency": 0.65,
        },
        {
            "far_field_start_m": 63.981,
            "near_field_extent_m": 26.659,
            "far_field": 13.646,
            "near_field": 26.546,
            "rim_to_ground": 10.21,
        },
    ),
    (
        "SES-LIC-20100806-01013",
        {
            "diameter": "1.35 m",
            "frequency": "14250 MHz",
            "power": "23.01 dBW",
            "line_loss": "0.6 dB",
            "gain": "44.1 dBi",
            "efficiency": 0.65,
        },
        {
            "far_field_start_m": 51.825,
            "near_field_extent_m": 21.594,
            "far_field": 13.266,
            "near_field": 31.641,
            "rim_to_ground": 12.169,
        },
    ),
    (
        "SES-LIC-20190211-00094",
        {
            "diameter": "1.2 m",
            "frequency": "14250 MHz",
            "power": "20.969 dBW",
            "line_loss": "0.6 dB",
            "gain": "43.5 dBi",
            "efficiency": 0.7233,
        },
        {
            "far_field_start_m": 40.948,
            "near_field_extent_m": 17.062,
            "far_field": 11.567,
            "near_field": 27.851,
            "rim_to_ground": 9.626,
        },
    ),
    (
        "SES-LIC-20131209-01183",
        {
            "diameter": "1.25 m",
            "frequency": "14250 MHz",
            "power": "19.031 dBW",
            "line_loss": "0.6 dB",
            "gain": "43.4 dBi",
            "efficiency": 0.65,
        },
        {"near_field": 14.762},
    ),
    (
        "SES-LIC-20120821-00767",
        {
            "diameter": "1.35 m",
            "frequency": "14250 MHz",
            "power": "20.0 dBW",
            "line_loss": "0.6 dB",
            "gain": "44.3 dBi",
            "efficiency": 0.65,
        },
        {"near_field": 15.82},
    ),
    (
        "SES-MOD-20091124-01493",
        {"diameter": "1.2 m", "frequency": "14250 MHz", "power": "125 W", "gain": "43.5 dBi", "efficiency": 0.65},
        {"far_field_start_m": 41.04},
    ),
    (
        "0123-EX-PL-2005",
        {"diameter": "2.4 m", "frequency": "14200 MHz", "power": "2.19 W", "gain": "49.2 dBi"},
        {"surface": 0.193, "near_field_extent_m": 68.16},
    ),
    (
        "SES-LIC-20140203-00030",
        {"diameter": "3.8 m", "frequency": "14500 MHz", "power": "125 W", "gain": "53.3 dBi", "efficiency": 0.67},
        {"near_field_extent_m": 174.484},
    ),
]

# From the FCC's list of protected FSS earth station registrations: number, position, slot, azimuth and elevation.
LOOK_ANGLES = [
    ("FSS0001020", "N34 24' 21\"", "W118 53' 37\"", -123.0, 187.2, 49.8),
    ("FSS0001024", "N21 40' 18\"", "W158 02' 04\"", 169.0, 240.3, 45.1),
    ("FSS0001026", "N33 47' 45\"", "W117 05' 14\"", -53.0, 105.1, 12.8),
    ("FSS0001032", "N39 35' 56\"", "W77 45' 22\"", -127.0, 241.2, 22.1),
    ("FSS0001038", "N38 14' 43\"", "W122 16' 51\"", 169.0, 256.4, 7.9),
    ("FSS0001064", "N39 16' 34\"", "W104 48' 26\"", -127.0, 212.8, 39.0),
    ("FSS0001070", "N33 39' 51\"", "W84 16' 25\"", -125.0, 237.2, 31.7),
    ("FSS0001407", "N41 27' 05.8\"", "W73 17' 20.6\"", -43.0, 138.5, 33.0),
    ("FSS0001490", "N40 53' 39.3\"", "W76 26' 19.8\"", -53.0, 146.5, 37.0),
    ("FSS0001544", "N44 38' 01.4\"", "W70 41' 53.4\"", -1.0, 104.6, 5.6),
    ("FSS0001549", "N45 51' 46.4\"", "W122 23' 44.3\"", 169.0, 254.3, 6.1),
    ("FSS0001565", "N38 47' 03.2\"", "W77 34' 21.7\"", -47.5, 137.2, 35.4),
]
