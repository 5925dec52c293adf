from google.protobuf import struct_pb2 as _struct_pb2
from livexva.v1 import book_pb2 as _book_pb2
from livexva.v1 import hedging_pb2 as _hedging_pb2
from livexva.v1 import risk_pb2 as _risk_pb2
from livexva.v1 import trade_pb2 as _trade_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class WhatIfRequest(_message.Message):
    __slots__ = ("trades", "cancel_trade_ids", "netting_sets", "hedges", "cancel_hedge_ids", "hold_seconds", "break_even", "latest_market")
    TRADES_FIELD_NUMBER: _ClassVar[int]
    CANCEL_TRADE_IDS_FIELD_NUMBER: _ClassVar[int]
    NETTING_SETS_FIELD_NUMBER: _ClassVar[int]
    HEDGES_FIELD_NUMBER: _ClassVar[int]
    CANCEL_HEDGE_IDS_FIELD_NUMBER: _ClassVar[int]
    HOLD_SECONDS_FIELD_NUMBER: _ClassVar[int]
    BREAK_EVEN_FIELD_NUMBER: _ClassVar[int]
    LATEST_MARKET_FIELD_NUMBER: _ClassVar[int]
    trades: _containers.RepeatedCompositeFieldContainer[_trade_pb2.Trade]
    cancel_trade_ids: _containers.RepeatedScalarFieldContainer[str]
    netting_sets: _containers.RepeatedCompositeFieldContainer[_book_pb2.NettingSet]
    hedges: _containers.RepeatedCompositeFieldContainer[_book_pb2.Hedge]
    cancel_hedge_ids: _containers.RepeatedScalarFieldContainer[str]
    hold_seconds: float
    break_even: bool
    latest_market: bool
    def __init__(self, trades: _Optional[_Iterable[_Union[_trade_pb2.Trade, _Mapping]]] = ..., cancel_trade_ids: _Optional[_Iterable[str]] = ..., netting_sets: _Optional[_Iterable[_Union[_book_pb2.NettingSet, _Mapping]]] = ..., hedges: _Optional[_Iterable[_Union[_book_pb2.Hedge, _Mapping]]] = ..., cancel_hedge_ids: _Optional[_Iterable[str]] = ..., hold_seconds: _Optional[float] = ..., break_even: _Optional[bool] = ..., latest_market: _Optional[bool] = ...) -> None: ...

class WhatIfResponse(_message.Message):
    __slots__ = ("impact",)
    IMPACT_FIELD_NUMBER: _ClassVar[int]
    impact: _risk_pb2.Impact
    def __init__(self, impact: _Optional[_Union[_risk_pb2.Impact, _Mapping]] = ...) -> None: ...

class GetRiskRequest(_message.Message):
    __slots__ = ("counterparties", "profiles", "trades", "standalone", "market", "allocation", "breakdown", "allow_stale")
    COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    PROFILES_FIELD_NUMBER: _ClassVar[int]
    TRADES_FIELD_NUMBER: _ClassVar[int]
    STANDALONE_FIELD_NUMBER: _ClassVar[int]
    MARKET_FIELD_NUMBER: _ClassVar[int]
    ALLOCATION_FIELD_NUMBER: _ClassVar[int]
    BREAKDOWN_FIELD_NUMBER: _ClassVar[int]
    ALLOW_STALE_FIELD_NUMBER: _ClassVar[int]
    counterparties: _containers.RepeatedScalarFieldContainer[str]
    profiles: bool
    trades: bool
    standalone: bool
    market: bool
    allocation: bool
    breakdown: bool
    allow_stale: bool
    def __init__(self, counterparties: _Optional[_Iterable[str]] = ..., profiles: _Optional[bool] = ..., trades: _Optional[bool] = ..., standalone: _Optional[bool] = ..., market: _Optional[bool] = ..., allocation: _Optional[bool] = ..., breakdown: _Optional[bool] = ..., allow_stale: _Optional[bool] = ...) -> None: ...

class GetRiskResponse(_message.Message):
    __slots__ = ("risk",)
    RISK_FIELD_NUMBER: _ClassVar[int]
    risk: _risk_pb2.Risk
    def __init__(self, risk: _Optional[_Union[_risk_pb2.Risk, _Mapping]] = ...) -> None: ...

class GetSensitivitiesRequest(_message.Message):
    __slots__ = ("counterparties",)
    COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    counterparties: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, counterparties: _Optional[_Iterable[str]] = ...) -> None: ...

class GetSensitivitiesResponse(_message.Message):
    __slots__ = ("sensitivities",)
    SENSITIVITIES_FIELD_NUMBER: _ClassVar[int]
    sensitivities: _hedging_pb2.Sensitivities
    def __init__(self, sensitivities: _Optional[_Union[_hedging_pb2.Sensitivities, _Mapping]] = ...) -> None: ...

class ProposeHedgesRequest(_message.Message):
    __slots__ = ("counterparties", "netting_set")
    COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    NETTING_SET_FIELD_NUMBER: _ClassVar[int]
    counterparties: _containers.RepeatedScalarFieldContainer[str]
    netting_set: str
    def __init__(self, counterparties: _Optional[_Iterable[str]] = ..., netting_set: _Optional[str] = ...) -> None: ...

class ProposeHedgesResponse(_message.Message):
    __slots__ = ("plan",)
    PLAN_FIELD_NUMBER: _ClassVar[int]
    plan: _hedging_pb2.HedgePlan
    def __init__(self, plan: _Optional[_Union[_hedging_pb2.HedgePlan, _Mapping]] = ...) -> None: ...

class CalculateCapitalRequest(_message.Message):
    __slots__ = ("case",)
    CASE_FIELD_NUMBER: _ClassVar[int]
    case: _struct_pb2.Struct
    def __init__(self, case: _Optional[_Union[_struct_pb2.Struct, _Mapping]] = ...) -> None: ...

class CalculateCapitalResponse(_message.Message):
    __slots__ = ("revision", "outputs", "warnings")
    class OutputsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    REVISION_FIELD_NUMBER: _ClassVar[int]
    OUTPUTS_FIELD_NUMBER: _ClassVar[int]
    WARNINGS_FIELD_NUMBER: _ClassVar[int]
    revision: int
    outputs: _containers.ScalarMap[str, float]
    warnings: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, revision: _Optional[int] = ..., outputs: _Optional[_Mapping[str, float]] = ..., warnings: _Optional[_Iterable[str]] = ...) -> None: ...

class WatchRequest(_message.Message):
    __slots__ = ("from_revision", "counterparties", "limit_changes_only", "progress_seconds")
    FROM_REVISION_FIELD_NUMBER: _ClassVar[int]
    COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    LIMIT_CHANGES_ONLY_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_SECONDS_FIELD_NUMBER: _ClassVar[int]
    from_revision: int
    counterparties: _containers.RepeatedScalarFieldContainer[str]
    limit_changes_only: bool
    progress_seconds: float
    def __init__(self, from_revision: _Optional[int] = ..., counterparties: _Optional[_Iterable[str]] = ..., limit_changes_only: _Optional[bool] = ..., progress_seconds: _Optional[float] = ...) -> None: ...

class WatchResponse(_message.Message):
    __slots__ = ("update",)
    UPDATE_FIELD_NUMBER: _ClassVar[int]
    update: _risk_pb2.Update
    def __init__(self, update: _Optional[_Union[_risk_pb2.Update, _Mapping]] = ...) -> None: ...

class GetStatusRequest(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class GetStatusResponse(_message.Message):
    __slots__ = ("committed_revision", "valued_revision", "netting_sets_to_value", "netting_sets_valued", "actor_calls", "actor_count", "oldest_revision", "lag_seconds", "actors_down", "actor_restarts", "ray_restarts", "stale_counterparties", "watcher_count", "trade_count", "counterparty_count", "breach_count", "uptime_seconds", "version")
    COMMITTED_REVISION_FIELD_NUMBER: _ClassVar[int]
    VALUED_REVISION_FIELD_NUMBER: _ClassVar[int]
    NETTING_SETS_TO_VALUE_FIELD_NUMBER: _ClassVar[int]
    NETTING_SETS_VALUED_FIELD_NUMBER: _ClassVar[int]
    ACTOR_CALLS_FIELD_NUMBER: _ClassVar[int]
    ACTOR_COUNT_FIELD_NUMBER: _ClassVar[int]
    OLDEST_REVISION_FIELD_NUMBER: _ClassVar[int]
    LAG_SECONDS_FIELD_NUMBER: _ClassVar[int]
    ACTORS_DOWN_FIELD_NUMBER: _ClassVar[int]
    ACTOR_RESTARTS_FIELD_NUMBER: _ClassVar[int]
    RAY_RESTARTS_FIELD_NUMBER: _ClassVar[int]
    STALE_COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    WATCHER_COUNT_FIELD_NUMBER: _ClassVar[int]
    TRADE_COUNT_FIELD_NUMBER: _ClassVar[int]
    COUNTERPARTY_COUNT_FIELD_NUMBER: _ClassVar[int]
    BREACH_COUNT_FIELD_NUMBER: _ClassVar[int]
    UPTIME_SECONDS_FIELD_NUMBER: _ClassVar[int]
    VERSION_FIELD_NUMBER: _ClassVar[int]
    committed_revision: int
    valued_revision: int
    netting_sets_to_value: int
    netting_sets_valued: int
    actor_calls: int
    actor_count: int
    oldest_revision: int
    lag_seconds: float
    actors_down: int
    actor_restarts: int
    ray_restarts: int
    stale_counterparties: _containers.RepeatedScalarFieldContainer[str]
    watcher_count: int
    trade_count: int
    counterparty_count: int
    breach_count: int
    uptime_seconds: float
    version: str
    def __init__(self, committed_revision: _Optional[int] = ..., valued_revision: _Optional[int] = ..., netting_sets_to_value: _Optional[int] = ..., netting_sets_valued: _Optional[int] = ..., actor_calls: _Optional[int] = ..., actor_count: _Optional[int] = ..., oldest_revision: _Optional[int] = ..., lag_seconds: _Optional[float] = ..., actors_down: _Optional[int] = ..., actor_restarts: _Optional[int] = ..., ray_restarts: _Optional[int] = ..., stale_counterparties: _Optional[_Iterable[str]] = ..., watcher_count: _Optional[int] = ..., trade_count: _Optional[int] = ..., counterparty_count: _Optional[int] = ..., breach_count: _Optional[int] = ..., uptime_seconds: _Optional[float] = ..., version: _Optional[str] = ...) -> None: ...
