import pytest

from radhaz_geo.inputs.heights.names import classify

NAMES = {
    "top": "HEIGHTROOF height_roof MAX_HEIGHT max_hgt HGT_AGL MAXHT_M BLDG_HGT height_relativemax_m measuredHeight "
    "height_above_ground_m height_2019_m",
    "estimate": "approx_hgt est_height pred_height_m",
    "partial": "MEANHEIGHT AVG_HEIGHT AVGHT_M hgt_mediancm EaveHeight height_p75_m height_relativeroofbase_m RelH2",
    "vague": "podium_height_m ground_to_roof_height_m",
    "ground": "GROUNDELEV ground_elevation base_elevation BASEELEV_M SURF_ELEV gnd_min_m AbsHMin height_absolutemin_m",
    "level": "ELEV elevation",
    "other": "MINHT_M hgt_stdcm hgt_rangecm HEIGHT_SRC height_limit_ft ground_floor_height_m b3_h_dak_min",
    "unrelated": "name weight width_m z_order alt_name SQMETERS Shape__Length roof_shape level month",
}


@pytest.mark.parametrize(("name", "role"), [(name, role) for role, names in NAMES.items() for name in names.split()])
def test_the_fields_of_published_files(name, role):
    assert classify(name).role == role


@pytest.mark.parametrize("name", NAMES["top"].split())
def test_tops_above_the_ground(name):
    assert not classify(name).is_above_sea


@pytest.mark.parametrize(
    "name", ["HEIGHT_MSL", "TOPELEV_M", "AbsHMax", "b3_h_dak_max", "Z_Max", "height_above_sea_level", "roof_navd88_ft"]
)
def test_tops_above_sea_level(name):
    assert (classify(name).role, classify(name).is_above_sea) == ("top", True)
