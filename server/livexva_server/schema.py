"""The tables. `terms` is a message's JSON, and `revision` the event that last wrote the row."""

import sqlalchemy as sa

metadata = sa.MetaData()

events = sa.Table(
    "events",
    metadata,
    sa.Column("revision", sa.BigInteger, primary_key=True, autoincrement=False),
    sa.Column("kind", sa.Text, nullable=False),
    sa.Column("summary", sa.Text, nullable=False),
    sa.Column("committed_at", sa.DateTime(timezone=True), nullable=False),
    sa.Column("change", sa.LargeBinary, nullable=False),  # a Change
    sa.Column("request_id", sa.Text, unique=True),
    sa.Column("request_digest", sa.LargeBinary, nullable=False),
    sa.Column("answer", sa.LargeBinary, nullable=False),  # an Impact or a Receipt
    sa.Column("author", sa.Text, nullable=False),
    sa.Column("peer", sa.Text, nullable=False),
    sa.Column("clears", sa.Boolean, nullable=False),  # whether the book was emptied first
)
trade_events = sa.Table(
    "trade_events",
    metadata,
    sa.Column("trade_id", sa.Text, primary_key=True),
    sa.Column("revision", sa.BigInteger, primary_key=True, autoincrement=False),
)
updates = sa.Table(
    "updates",
    metadata,
    sa.Column("revision", sa.BigInteger, primary_key=True, autoincrement=False),
    sa.Column("body", sa.LargeBinary, nullable=False),  # an Update
    sa.Column("first_revision", sa.BigInteger, nullable=False),
    sa.Column("valued_at", sa.DateTime(timezone=True), nullable=False),
)
settings = sa.Table(
    "settings",
    metadata,
    sa.Column("revision", sa.BigInteger, primary_key=True, autoincrement=False),
    sa.Column("terms", sa.Text, nullable=False),
)
quotes = sa.Table(
    "quotes",
    metadata,
    *(sa.Column(name, sa.Text, primary_key=True) for name in ("kind", "name", "point")),
    sa.Column("value", sa.Double, nullable=False),
    sa.Column("quoted_at", sa.DateTime(timezone=True), nullable=False),
    sa.Column("revision", sa.BigInteger, nullable=False),
)
limit_changes = sa.Table(
    "limit_changes",
    metadata,
    sa.Column("revision", sa.BigInteger, primary_key=True, autoincrement=False),
    sa.Column("limit_id", sa.Text, primary_key=True, index=True),
    sa.Column("previous_state", sa.Text, nullable=False),
    sa.Column("state", sa.Text, nullable=False),
    sa.Column("value", sa.Double, nullable=False),
    sa.Column("amount", sa.Double, nullable=False),
    sa.Column("valued_at", sa.DateTime(timezone=True), nullable=False),
    sa.Column("acknowledged_by", sa.Text, nullable=False),
    sa.Column("comment", sa.Text, nullable=False),
)
holds = sa.Table(
    "holds",
    metadata,
    sa.Column("hold_id", sa.Text, primary_key=True),
    sa.Column("terms", sa.Text, nullable=False),
)
tokens = sa.Table(
    "tokens",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("digest", sa.LargeBinary, nullable=False),
    sa.Column("role", sa.Text, nullable=False),
    sa.Column("created_by", sa.Text, nullable=False),
    sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
    sa.Column("revoked_by", sa.Text),
    sa.Column("revoked_at", sa.DateTime(timezone=True)),
)


def _message_table(name: str, key: str, *copied: str, indexed: str = "") -> sa.Table:
    """Messages by id, with the fields that people query copied into columns."""
    return sa.Table(
        name,
        metadata,
        sa.Column(key, sa.Text, primary_key=True),
        *(sa.Column(column, sa.Text, nullable=False, index=column == indexed) for column in copied),
        sa.Column("terms", sa.Text, nullable=False),
        sa.Column("revision", sa.BigInteger, nullable=False),
    )


counterparties = _message_table("counterparties", "counterparty", "name", "sector", "rating")
netting_sets = _message_table("netting_sets", "netting_set", "counterparty", indexed="counterparty")
trades = _message_table("trades", "trade_id", "netting_set", "product", indexed="netting_set")
hedges = _message_table("hedges", "hedge_id", "counterparty", "reference")
limits = _message_table("limits", "limit_id", "scope", "metric")
