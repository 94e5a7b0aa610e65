"""The audit finds each kind of wrong result."""

from dataclasses import replace

import numpy as np
import pytest

from mosim import clear
from mosim.audit import audit
from mosim.clearing.settlement import settle
from tests.books import case


def found(result, **changes):
    """Return what the audit says of a result with these figures in place of its own, and money to match."""
    outcome = replace(result.outcome, **changes)
    return " ".join(
        map(
            str,
            audit(
                replace(result, outcome=outcome, accounts=settle(result.auction, outcome, result.settings))
            ),
        )
    )


@pytest.mark.parametrize(
    ("name", "finding"),
    [
        ("indivisible", "B's block at 20 in hour 1 is indivisible, but gets 50 of 80 MWh"),
        ("ramp_up", "A rises from 100 to 250 MWh in hour 2"),
        ("ramp_down", "A falls from 250 to 50 MWh in hour 3"),
        ("start_up_ramp", "A rises from 0 to 250 MWh in hour 1"),
        ("quarter_hours", "A rises from 25 to 50 MWh in period 2"),
        ("minimum_income", "A earns 1,500.00 EUR, below its minimum income of 5,250.00"),
    ],
)
def test_a_simple_matching_passed_off_as_spanish_fails(name, finding):
    result = clear(case(name), "simple")
    assert finding in found(replace(result, settings=replace(result.settings, rules="spanish")))


def test_too_much_energy_breaks_the_block_limit_and_the_balance():
    result = clear(case("negative_prices"))
    said = found(result, accepted=result.outcome.accepted + np.array([1_000_000, 0, 0]))
    assert "gets 101 MWh of the 100 offered" in said
    assert "out of balance by 1 MWh" in said


def test_a_price_that_does_not_fit_is_found():
    result = clear(case("pinson"))
    assert "is accepted at a price of 36" in found(result, prices=np.array([[36.0]]))
    assert "is in merit at a price of 37.9" in found(result, prices=np.array([[37.9]]))


def test_trading_nothing_is_found():
    result = clear(case("pinson"))
    assert "who could trade" in found(
        result, accepted=0 * result.outcome.accepted, prices=np.array([[np.nan]])
    )


def test_a_flow_above_its_link_is_found():
    assert "outside its capacity" in found(
        clear(case("two_nodes_congested")), flows=clear(case("two_nodes_free")).outcome.flows
    )


def test_a_withdrawn_unit_that_still_sells_is_found():
    result = clear(case("minimum_income"))
    assert "although its unit is withdrawn" in found(
        result, withdrawn=result.auction.units.has_minimum_income
    )


@pytest.mark.parametrize("account", ["energy", "amount", "surplus", "volume", "welfare", "congestion_rent"])
def test_a_cent_astray_is_found(account):
    result = clear(case("two_nodes_congested"))
    accounts = replace(result.accounts, **{account: getattr(result.accounts, account) + 0.01})
    assert account.replace("_", " ") in " ".join(map(str, audit(replace(result, accounts=accounts))))
