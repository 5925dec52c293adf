"""A booking system: price a deal, hold its headroom while the customer decides, then book it within the limits."""

import sys

import livexva

TERMS = {"trade_id": "ORDER-42", "netting_set": "ACME-1", "type": "swap", "side": "receive", "currency": "USD"}
TERMS |= {"notional": sys.argv[1] if sys.argv[1:] else "10m", "start": "2026-07-02", "end": "2031-07-02"}

try:
    with livexva.Client() as client:  # at $LIVEXVA_SERVER, with $LIVEXVA_TOKEN
        charge = client.what_if([livexva.make_trade(rate="4%", **TERMS)], break_even=True).charge
        offer = round(charge.break_even_rate + 0.0002, 5)
        print(f"the deal breaks even at {charge.break_even_rate:.4%}, so we offer {offer:.3%}")

        deal = [livexva.make_trade(rate=offer, **TERMS)]
        client.what_if(deal, hold_seconds=60)
        # With the order's own id, a retry after a crash cannot book it twice.
        impact = client.book(deal, request_id=TERMS["trade_id"], within_limits=True)
except livexva.LivexvaError as error:  # such as over a limit, or booked already; a ServerError's `reason` says which
    sys.exit(f"refused: {error}")
print(f"booked as revision {impact.revision}, adding {impact.incremental.cva:,.0f} {impact.base_currency} of CVA")
