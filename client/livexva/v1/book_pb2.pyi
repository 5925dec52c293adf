from livexva.v1 import limit_pb2 as _limit_pb2
from livexva.v1 import settings_pb2 as _settings_pb2
from livexva.v1 import trade_pb2 as _trade_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class QuoteKind(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    QUOTE_KIND_UNSPECIFIED: _ClassVar[QuoteKind]
    QUOTE_KIND_ZERO_RATE: _ClassVar[QuoteKind]
    QUOTE_KIND_DISCOUNT_FACTOR: _ClassVar[QuoteKind]
    QUOTE_KIND_DEPOSIT_RATE: _ClassVar[QuoteKind]
    QUOTE_KIND_SWAP_RATE: _ClassVar[QuoteKind]
    QUOTE_KIND_FIXING: _ClassVar[QuoteKind]
    QUOTE_KIND_FX_SPOT: _ClassVar[QuoteKind]
    QUOTE_KIND_SWAPTION_VOL: _ClassVar[QuoteKind]
    QUOTE_KIND_FX_VOL: _ClassVar[QuoteKind]
    QUOTE_KIND_CDS_SPREAD: _ClassVar[QuoteKind]
    QUOTE_KIND_HAZARD_RATE: _ClassVar[QuoteKind]
    QUOTE_KIND_RECOVERY: _ClassVar[QuoteKind]
    QUOTE_KIND_EQUITY_SPOT: _ClassVar[QuoteKind]
    QUOTE_KIND_DIVIDEND_YIELD: _ClassVar[QuoteKind]
    QUOTE_KIND_COMMODITY_FORWARD: _ClassVar[QuoteKind]
    QUOTE_KIND_CAP_VOL: _ClassVar[QuoteKind]
    QUOTE_KIND_EQUITY_VOL: _ClassVar[QuoteKind]
    QUOTE_KIND_COMMODITY_VOL: _ClassVar[QuoteKind]
    QUOTE_KIND_XCCY_BASIS: _ClassVar[QuoteKind]
    QUOTE_KIND_FUNDING_SPREAD: _ClassVar[QuoteKind]

class Csa(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
    __slots__ = ()
    CSA_UNSPECIFIED: _ClassVar[Csa]
    CSA_TWO_WAY: _ClassVar[Csa]
    CSA_RECEIVE_ONLY: _ClassVar[Csa]
    CSA_POST_ONLY: _ClassVar[Csa]
QUOTE_KIND_UNSPECIFIED: QuoteKind
QUOTE_KIND_ZERO_RATE: QuoteKind
QUOTE_KIND_DISCOUNT_FACTOR: QuoteKind
QUOTE_KIND_DEPOSIT_RATE: QuoteKind
QUOTE_KIND_SWAP_RATE: QuoteKind
QUOTE_KIND_FIXING: QuoteKind
QUOTE_KIND_FX_SPOT: QuoteKind
QUOTE_KIND_SWAPTION_VOL: QuoteKind
QUOTE_KIND_FX_VOL: QuoteKind
QUOTE_KIND_CDS_SPREAD: QuoteKind
QUOTE_KIND_HAZARD_RATE: QuoteKind
QUOTE_KIND_RECOVERY: QuoteKind
QUOTE_KIND_EQUITY_SPOT: QuoteKind
QUOTE_KIND_DIVIDEND_YIELD: QuoteKind
QUOTE_KIND_COMMODITY_FORWARD: QuoteKind
QUOTE_KIND_CAP_VOL: QuoteKind
QUOTE_KIND_EQUITY_VOL: QuoteKind
QUOTE_KIND_COMMODITY_VOL: QuoteKind
QUOTE_KIND_XCCY_BASIS: QuoteKind
QUOTE_KIND_FUNDING_SPREAD: QuoteKind
CSA_UNSPECIFIED: Csa
CSA_TWO_WAY: Csa
CSA_RECEIVE_ONLY: Csa
CSA_POST_ONLY: Csa

class Book(_message.Message):
    __slots__ = ("settings", "quotes", "counterparties", "netting_sets", "trades", "hedges", "limits")
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    QUOTES_FIELD_NUMBER: _ClassVar[int]
    COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    NETTING_SETS_FIELD_NUMBER: _ClassVar[int]
    TRADES_FIELD_NUMBER: _ClassVar[int]
    HEDGES_FIELD_NUMBER: _ClassVar[int]
    LIMITS_FIELD_NUMBER: _ClassVar[int]
    settings: _settings_pb2.Settings
    quotes: _containers.RepeatedCompositeFieldContainer[Quote]
    counterparties: _containers.RepeatedCompositeFieldContainer[Counterparty]
    netting_sets: _containers.RepeatedCompositeFieldContainer[NettingSet]
    trades: _containers.RepeatedCompositeFieldContainer[_trade_pb2.Trade]
    hedges: _containers.RepeatedCompositeFieldContainer[Hedge]
    limits: _containers.RepeatedCompositeFieldContainer[_limit_pb2.Limit]
    def __init__(self, settings: _Optional[_Union[_settings_pb2.Settings, _Mapping]] = ..., quotes: _Optional[_Iterable[_Union[Quote, _Mapping]]] = ..., counterparties: _Optional[_Iterable[_Union[Counterparty, _Mapping]]] = ..., netting_sets: _Optional[_Iterable[_Union[NettingSet, _Mapping]]] = ..., trades: _Optional[_Iterable[_Union[_trade_pb2.Trade, _Mapping]]] = ..., hedges: _Optional[_Iterable[_Union[Hedge, _Mapping]]] = ..., limits: _Optional[_Iterable[_Union[_limit_pb2.Limit, _Mapping]]] = ...) -> None: ...

class Quote(_message.Message):
    __slots__ = ("kind", "name", "point", "value")
    KIND_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    POINT_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    kind: QuoteKind
    name: str
    point: str
    value: float
    def __init__(self, kind: _Optional[_Union[QuoteKind, str]] = ..., name: _Optional[str] = ..., point: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...

class Counterparty(_message.Message):
    __slots__ = ("counterparty", "name", "credit_curve", "sector", "rating", "qccp", "group")
    COUNTERPARTY_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    CREDIT_CURVE_FIELD_NUMBER: _ClassVar[int]
    SECTOR_FIELD_NUMBER: _ClassVar[int]
    RATING_FIELD_NUMBER: _ClassVar[int]
    QCCP_FIELD_NUMBER: _ClassVar[int]
    GROUP_FIELD_NUMBER: _ClassVar[int]
    counterparty: str
    name: str
    credit_curve: str
    sector: str
    rating: str
    qccp: bool
    group: str
    def __init__(self, counterparty: _Optional[str] = ..., name: _Optional[str] = ..., credit_curve: _Optional[str] = ..., sector: _Optional[str] = ..., rating: _Optional[str] = ..., qccp: _Optional[bool] = ..., group: _Optional[str] = ...) -> None: ...

class NettingSet(_message.Message):
    __slots__ = ("netting_set", "counterparty", "csa", "csa_currency", "threshold_receive", "threshold_post", "mta_receive", "mta_post", "independent_amount", "mpor_days", "collateral_balance", "netting", "carved_out", "collateral_spread", "initial_margin", "initial_margin_quantile")
    NETTING_SET_FIELD_NUMBER: _ClassVar[int]
    COUNTERPARTY_FIELD_NUMBER: _ClassVar[int]
    CSA_FIELD_NUMBER: _ClassVar[int]
    CSA_CURRENCY_FIELD_NUMBER: _ClassVar[int]
    THRESHOLD_RECEIVE_FIELD_NUMBER: _ClassVar[int]
    THRESHOLD_POST_FIELD_NUMBER: _ClassVar[int]
    MTA_RECEIVE_FIELD_NUMBER: _ClassVar[int]
    MTA_POST_FIELD_NUMBER: _ClassVar[int]
    INDEPENDENT_AMOUNT_FIELD_NUMBER: _ClassVar[int]
    MPOR_DAYS_FIELD_NUMBER: _ClassVar[int]
    COLLATERAL_BALANCE_FIELD_NUMBER: _ClassVar[int]
    NETTING_FIELD_NUMBER: _ClassVar[int]
    CARVED_OUT_FIELD_NUMBER: _ClassVar[int]
    COLLATERAL_SPREAD_FIELD_NUMBER: _ClassVar[int]
    INITIAL_MARGIN_FIELD_NUMBER: _ClassVar[int]
    INITIAL_MARGIN_QUANTILE_FIELD_NUMBER: _ClassVar[int]
    netting_set: str
    counterparty: str
    csa: Csa
    csa_currency: str
    threshold_receive: float
    threshold_post: float
    mta_receive: float
    mta_post: float
    independent_amount: float
    mpor_days: int
    collateral_balance: float
    netting: bool
    carved_out: bool
    collateral_spread: float
    initial_margin: Csa
    initial_margin_quantile: float
    def __init__(self, netting_set: _Optional[str] = ..., counterparty: _Optional[str] = ..., csa: _Optional[_Union[Csa, str]] = ..., csa_currency: _Optional[str] = ..., threshold_receive: _Optional[float] = ..., threshold_post: _Optional[float] = ..., mta_receive: _Optional[float] = ..., mta_post: _Optional[float] = ..., independent_amount: _Optional[float] = ..., mpor_days: _Optional[int] = ..., collateral_balance: _Optional[float] = ..., netting: _Optional[bool] = ..., carved_out: _Optional[bool] = ..., collateral_spread: _Optional[float] = ..., initial_margin: _Optional[_Union[Csa, str]] = ..., initial_margin_quantile: _Optional[float] = ...) -> None: ...

class Hedge(_message.Message):
    __slots__ = ("hedge_id", "type", "counterparty", "reference", "relation", "sector", "rating", "currency", "notional", "end", "spread", "risk_class", "carved_out")
    HEDGE_ID_FIELD_NUMBER: _ClassVar[int]
    TYPE_FIELD_NUMBER: _ClassVar[int]
    COUNTERPARTY_FIELD_NUMBER: _ClassVar[int]
    REFERENCE_FIELD_NUMBER: _ClassVar[int]
    RELATION_FIELD_NUMBER: _ClassVar[int]
    SECTOR_FIELD_NUMBER: _ClassVar[int]
    RATING_FIELD_NUMBER: _ClassVar[int]
    CURRENCY_FIELD_NUMBER: _ClassVar[int]
    NOTIONAL_FIELD_NUMBER: _ClassVar[int]
    END_FIELD_NUMBER: _ClassVar[int]
    SPREAD_FIELD_NUMBER: _ClassVar[int]
    RISK_CLASS_FIELD_NUMBER: _ClassVar[int]
    CARVED_OUT_FIELD_NUMBER: _ClassVar[int]
    hedge_id: str
    type: str
    counterparty: str
    reference: str
    relation: str
    sector: str
    rating: str
    currency: str
    notional: float
    end: str
    spread: float
    risk_class: str
    carved_out: bool
    def __init__(self, hedge_id: _Optional[str] = ..., type: _Optional[str] = ..., counterparty: _Optional[str] = ..., reference: _Optional[str] = ..., relation: _Optional[str] = ..., sector: _Optional[str] = ..., rating: _Optional[str] = ..., currency: _Optional[str] = ..., notional: _Optional[float] = ..., end: _Optional[str] = ..., spread: _Optional[float] = ..., risk_class: _Optional[str] = ..., carved_out: _Optional[bool] = ...) -> None: ...

class Change(_message.Message):
    __slots__ = ("clear", "put", "remove_quotes", "remove_counterparties", "remove_netting_sets", "remove_trades", "remove_hedges", "remove_limits", "acknowledge")
    CLEAR_FIELD_NUMBER: _ClassVar[int]
    PUT_FIELD_NUMBER: _ClassVar[int]
    REMOVE_QUOTES_FIELD_NUMBER: _ClassVar[int]
    REMOVE_COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    REMOVE_NETTING_SETS_FIELD_NUMBER: _ClassVar[int]
    REMOVE_TRADES_FIELD_NUMBER: _ClassVar[int]
    REMOVE_HEDGES_FIELD_NUMBER: _ClassVar[int]
    REMOVE_LIMITS_FIELD_NUMBER: _ClassVar[int]
    ACKNOWLEDGE_FIELD_NUMBER: _ClassVar[int]
    clear: bool
    put: Book
    remove_quotes: _containers.RepeatedCompositeFieldContainer[Quote]
    remove_counterparties: _containers.RepeatedScalarFieldContainer[str]
    remove_netting_sets: _containers.RepeatedScalarFieldContainer[str]
    remove_trades: _containers.RepeatedScalarFieldContainer[str]
    remove_hedges: _containers.RepeatedScalarFieldContainer[str]
    remove_limits: _containers.RepeatedScalarFieldContainer[str]
    acknowledge: _limit_pb2.LimitChange
    def __init__(self, clear: _Optional[bool] = ..., put: _Optional[_Union[Book, _Mapping]] = ..., remove_quotes: _Optional[_Iterable[_Union[Quote, _Mapping]]] = ..., remove_counterparties: _Optional[_Iterable[str]] = ..., remove_netting_sets: _Optional[_Iterable[str]] = ..., remove_trades: _Optional[_Iterable[str]] = ..., remove_hedges: _Optional[_Iterable[str]] = ..., remove_limits: _Optional[_Iterable[str]] = ..., acknowledge: _Optional[_Union[_limit_pb2.LimitChange, _Mapping]] = ...) -> None: ...
