"""The book, its events and their results."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "events",
        sa.Column("revision", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("summary", sa.Text, nullable=False),
        sa.Column("committed_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("change", sa.LargeBinary, nullable=False),
        sa.Column("request_id", sa.Text, unique=True),
        sa.Column("request_digest", sa.LargeBinary, nullable=False),
        sa.Column("answer", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "updates",
        sa.Column("revision", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("body", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "settings",
        sa.Column("revision", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("terms", sa.Text, nullable=False),
    )
    op.create_table(
        "quotes",
        sa.Column("kind", sa.Text, primary_key=True),
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("point", sa.Text, primary_key=True),
        sa.Column("value", sa.Double, nullable=False),
        sa.Column("revision", sa.BigInteger, nullable=False),
    )
    op.create_table(
        "counterparties",
        sa.Column("counterparty", sa.Text, primary_key=True),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("sector", sa.Text, nullable=False),
        sa.Column("rating", sa.Text, nullable=False),
        sa.Column("terms", sa.Text, nullable=False),
        sa.Column("revision", sa.BigInteger, nullable=False),
    )
    op.create_table(
        "netting_sets",
        sa.Column("netting_set", sa.Text, primary_key=True),
        sa.Column("counterparty", sa.Text, nullable=False, index=True),
        sa.Column("terms", sa.Text, nullable=False),
        sa.Column("revision", sa.BigInteger, nullable=False),
    )
    op.create_table(
        "trades",
        sa.Column("trade_id", sa.Text, primary_key=True),
        sa.Column("netting_set", sa.Text, nullable=False, index=True),
        sa.Column("product", sa.Text, nullable=False),
        sa.Column("terms", sa.Text, nullable=False),
        sa.Column("revision", sa.BigInteger, nullable=False),
    )
    op.create_table(
        "hedges",
        sa.Column("hedge_id", sa.Text, primary_key=True),
        sa.Column("counterparty", sa.Text, nullable=False),
        sa.Column("reference", sa.Text, nullable=False),
        sa.Column("terms", sa.Text, nullable=False),
        sa.Column("revision", sa.BigInteger, nullable=False),
    )
