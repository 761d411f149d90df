"""The take-off and cost cases of the Polar Centre report. Expected values are model-computed."""

from math import sqrt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from analysis.load_path.structure import derive_structure
from bimstruct import SettingsError
from bimstruct.settings import load_settings, resolve
from bimstruct.settings.cost import terms_of
from design.costing.bill import Heading, Line, bill_of, total
from design.costing.estimate import Terms, estimate
from design.costing.rates import read_rates
from design.placing.building import Reinforcement
from design.results import MemberDesign
from ifc_io.read import read
from samples.builder import ModelBuilder

FT2 = 0.3048**2
HEADER = "item,kind,size,unit,material,labour,hours,quantity\n"
TRADES = {
    "steel": (
        "5328 70933.5 17211.61 21841.1 5561.92 12782 6427.52 19813.2 31521 12032.48 180.79 7192 11620 1863 "
        "332.64 250542 243.36 21494.8 3089 8426.6 1987.78 37924.15 2877.56",
        "869.13 16830.59 4641.2 4705.16 1856.52 2893.38 2076.99 571.58 714.48 696.28 13.53 281.48 519.58 "
        "70.84 7345.8 0 1756.8 3157.51 5543.27 1875.15 515.91 7439.9 619.9",
        (559433.77, 65962.8),
    ),
    "concrete": (
        "2009.95 87790.81 7671.8 3378.7 5668.1 0 23784.46 14917.43 57396.06 57129.74 11782.35 5835.81 "
        "5850.92 9557.86 8110.19 48465.95 3367.18 25753.78 243.21 2335.85 1791.08",
        "1565.78 20643.4 2263.03 1889.3 0 279.94 6128.42 3199.74 8386.07 8347.16 3183.71 5444.37 847.49 "
        "1838.06 4260.69 24805.17 1241.35 13409.8 116.96 1901.98 681.12",
        (388541.74, 112077.9),
    ),
}


def line(item, kind="slab", size="", **measures):
    return Line(Heading("", kind, item, size), measures)


def lumps(material, labour):
    return read_rates(
        HEADER + "".join(f"sum,,,lot,{a},{b},0,1\n" for a, b in zip(material, labour, strict=True))
    )


def test_cost_line_with_location_index():
    rates = read_rates(HEADER + "concrete,slab,,ft2,2.03,0.74,0.022,\nreinforcement,,,each,2.05,2.86,0.066,")
    bill = [line("concrete", m3=150.0, m2=16400.2 * FT2), line("reinforcement", kg=900.0, each=956)]
    slab, dowels = estimate(bill, Terms(rates, material_index=172.4, labour_index=69.1)).priced
    assert (slab.material, slab.labour, slab.hours) == approx((57396.1, 8386.08, 360.804), rel=1e-4)
    assert (dowels.material, dowels.labour, dowels.hours) == approx((3378.7, 1889.3, 63.096), rel=1e-4)


@pytest.mark.parametrize("trade", TRADES)
def test_cost_trade_totals(trade):
    material, labour, expected = TRADES[trade]
    found = estimate([], Terms(lumps(material.split(), labour.split()), exchange=1.01489))
    assert (found.material, found.labour) == approx(expected, rel=1e-4)


def test_cost_project_roll_up():
    allowances = {"scaffolding": 15, "fabrication": 15, "shipping": 10, "non_productive_labour": 5}
    rates = lumps((559433.75, 388541.72), (65962.75, 112077.91))
    found = estimate([], Terms(rates, allowances=allowances, contingency=25))
    assert (found.material, found.labour, found.direct) == approx(
        (947975.47, 178040.66, 1126016.13), rel=1e-4
    )
    assert list(found.allowances.values()) == approx([168902.42, 168902.42, 112601.61, 56300.8], rel=1e-4)
    assert (found.subtotal, found.contingency, found.total) == approx(
        (1632723.39, 408180.85, 2040904.24), rel=1e-4
    )


def test_quantity_takeoff_foundations():
    """Each pier is drawn down through its pad, and the overlap counts once."""
    builder, pier = ModelBuilder(), 0.6 * 0.6 * 1.675
    sides = [2.85] * 8 + [sqrt(2 * (v - pier)) for v in [5.25425] * 12 + [2.04375] * 14 + [3.111]]
    for n, side in enumerate(sides):
        builder.footing(f"Pad {n}", 5 * n, 0, 0, side, side, 0.5)
        builder.column(f"Pier {n}", 5 * n, 0, -0.5, 1.675, 0.6, 0.6)
    parts = derive_structure(
        read([builder.file()]).building, resolve(load_settings(None), False).options
    ).parts
    plates = [
        {"length_mm": s, "width_mm": s, "thickness_mm": 20, "rods": 4, "rod_mm": 20}
        for s in [340] * 7 + [360] * 11 + [250] * 15
    ]
    designs = dict.fromkeys((part.id for part in parts), MemberDesign("pass"))
    piers = (part.id for part in parts if part.role == "column")
    designs |= {
        key: MemberDesign("pass", details={"base_plate": one})
        for key, one in zip(piers, plates, strict=False)
    }
    first = bill_of(
        [part for part in parts if part.element.name.endswith(" 0")], designs, Reinforcement(), 30e6
    )
    assert total(first, "m3", "concrete") == approx(4.66425, rel=1e-3)
    bill = bill_of(parts, designs, Reinforcement(), 30e6)
    assert total(bill, "m3", "concrete") == approx(132.089, rel=1e-3)
    (plate,) = estimate(bill, Terms(read_rates("item,unit,material\nbase plate,SF,$45"))).priced
    assert (plate.quantity, plate.material) == approx((34.1464, 1536.59), rel=1e-3)


def test_the_closest_rate_is_taken_and_nothing_is_invented():
    rates = read_rates(
        "item,kind,size,unit,material\nrebar,,,t,1000\nrebar,beam,,t,2000\nrebar,,Ø16,t,3000\n"
        "rebar,beam,16 mm,t,4000\nsteel,,,m3,5"
    )
    bill = [line("reinforcement", kind, size, kg=1.0) for size in ("12", "16") for kind in ("slab", "beam")]
    found = estimate([*bill, line("concrete", m3=9.0), line("steel", kg=9.0)], Terms(rates))
    assert [each.material for each in found.priced] == approx([1, 2, 3, 4])
    assert [why for _, why in found.unpriced] == [
        "the table has no rate for it",
        "line 6 is per m3, but it is measured in kg",
    ]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("concrete,m3,,5", "line 3: the material rate of 'concrete' is missing"),
        ("concrete,m3,5", "line 3: the labour rate of 'concrete' is missing"),
        ("concrete,,5,5", "line 3: the unit of 'concrete' is missing"),
        ("concrete,bucket,5,5", "line 3: the unit 'bucket'"),
        ("steel,ton,5,5", "line 3: a ton may be either"),
        ("concret,m3,5,5", "line 3: .* did you mean concrete"),
        ("concrete,m3,-5,5", "line 3: .* not negative"),
        ("concrete,m3,(5),5", "line 3: .* not negative"),
        ("concrete,m3,5%,5", "line 3: .* not negative"),
        ("concrete,m3,5k,5", "line 3: .* not negative"),
        ("concrete,m3,1,200.50,5", "line 3: '5' is under no heading"),
        ('concrete,m3,"1,200",5', "line 3: .* may be 1200 or a thousandth"),
        ("concrete,m3,€5,$5", "line 3: .* but a rate above is in €"),
        ("Formwork,m2,5,5", "line 3 has the same item, kind and size as line 2"),
    ],
)
def test_a_bad_line_is_named(rows, message):
    with pytest.raises(SettingsError, match=message):
        read_rates(f"item,unit,material,labour\nformwork,m2,1,2\n{rows}\n")


@settings(derandomize=True, deadline=None)
@given(
    st.lists(st.integers(0, 10**10), min_size=2, max_size=2),
    st.sampled_from([(".", ","), (",", "."), (",", "\u202f"), (".", "'"), (",", ""), (".", "")]),
    st.sampled_from(["{}", "{} €", "${}", "CHF {}"]),
    st.sampled_from(",;\t"),
)
def test_a_rate_reads_the_same_in_any_locale(thousandths, marks, money, separator):
    values = [each / 1e3 for each in thousandths]
    cells = [money.format(f"{v:,.3f}".translate({46: marks[0], 44: marks[1]})) for v in values]
    rows = [["Item", "Unit", "Material", "Labor", "Hours"], ["Concrete", "m³", *cells, f"0{marks[0]}5"]]
    (rate,) = read_rates(
        "Rates\r\n" + "".join(separator.join(f'"{c}"' for c in row) + "\r\n" for row in rows)
    )
    assert [rate.material, rate.labour, rate.hours] == [*values, 0.5]


def test_the_settings_settle_a_doubtful_mark_and_price_the_hours(tmp_path):
    (tmp_path / "rates.csv").write_bytes("item;unit;material;hours\nconcrete;m³;1.200;2\n".encode("cp1252"))
    (file := tmp_path / "a.toml").write_text('[cost]\nrates = "rates.csv"\nlabour_per_hour = 40\n')
    with pytest.raises(SettingsError, match=r"rates\.csv .* line 2: .* cost\.decimal_mark"):
        terms_of(load_settings(file).cost)
    file.write_text(file.read_text() + 'decimal_mark = "comma"\n')
    found = estimate([line("concrete", m3=2.0)], terms_of(load_settings(file).cost))
    assert (found.material, found.labour) == (2400, 160)


def test_there_is_no_estimate_without_rates():
    assert terms_of(load_settings(None).cost) is None
    with pytest.raises(SettingsError, match=r"cost\.rates is needed"):
        terms_of(load_settings({"cost": {"contingency_percent": 10}}).cost)
