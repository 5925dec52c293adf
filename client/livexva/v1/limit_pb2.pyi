import datetime

from google.protobuf import timestamp_pb2 as _timestamp_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Limit(_message.Message):
    __slots__ = ("limit_id", "scope", "metric", "amount", "warn_at", "scope_type")
    LIMIT_ID_FIELD_NUMBER: _ClassVar[int]
    SCOPE_FIELD_NUMBER: _ClassVar[int]
    METRIC_FIELD_NUMBER: _ClassVar[int]
    AMOUNT_FIELD_NUMBER: _ClassVar[int]
    WARN_AT_FIELD_NUMBER: _ClassVar[int]
    SCOPE_TYPE_FIELD_NUMBER: _ClassVar[int]
    limit_id: str
    scope: str
    metric: str
    amount: float
    warn_at: float
    scope_type: str
    def __init__(self, limit_id: _Optional[str] = ..., scope: _Optional[str] = ..., metric: _Optional[str] = ..., amount: _Optional[float] = ..., warn_at: _Optional[float] = ..., scope_type: _Optional[str] = ...) -> None: ...

class LimitStatus(_message.Message):
    __slots__ = ("state", "value", "amount", "headroom", "scope", "scope_type", "metric", "since", "warn_at")
    STATE_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    AMOUNT_FIELD_NUMBER: _ClassVar[int]
    HEADROOM_FIELD_NUMBER: _ClassVar[int]
    SCOPE_FIELD_NUMBER: _ClassVar[int]
    SCOPE_TYPE_FIELD_NUMBER: _ClassVar[int]
    METRIC_FIELD_NUMBER: _ClassVar[int]
    SINCE_FIELD_NUMBER: _ClassVar[int]
    WARN_AT_FIELD_NUMBER: _ClassVar[int]
    state: str
    value: float
    amount: float
    headroom: float
    scope: str
    scope_type: str
    metric: str
    since: LimitChange
    warn_at: float
    def __init__(self, state: _Optional[str] = ..., value: _Optional[float] = ..., amount: _Optional[float] = ..., headroom: _Optional[float] = ..., scope: _Optional[str] = ..., scope_type: _Optional[str] = ..., metric: _Optional[str] = ..., since: _Optional[_Union[LimitChange, _Mapping]] = ..., warn_at: _Optional[float] = ...) -> None: ...

class LimitCheck(_message.Message):
    __slots__ = ("state", "value", "value_before", "amount", "held", "headroom", "passes")
    STATE_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    VALUE_BEFORE_FIELD_NUMBER: _ClassVar[int]
    AMOUNT_FIELD_NUMBER: _ClassVar[int]
    HELD_FIELD_NUMBER: _ClassVar[int]
    HEADROOM_FIELD_NUMBER: _ClassVar[int]
    PASSES_FIELD_NUMBER: _ClassVar[int]
    state: str
    value: float
    value_before: float
    amount: float
    held: float
    headroom: float
    passes: bool
    def __init__(self, state: _Optional[str] = ..., value: _Optional[float] = ..., value_before: _Optional[float] = ..., amount: _Optional[float] = ..., held: _Optional[float] = ..., headroom: _Optional[float] = ..., passes: _Optional[bool] = ...) -> None: ...

class FailedLimits(_message.Message):
    __slots__ = ("limits",)
    class LimitsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: LimitCheck
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[LimitCheck, _Mapping]] = ...) -> None: ...
    LIMITS_FIELD_NUMBER: _ClassVar[int]
    limits: _containers.MessageMap[str, LimitCheck]
    def __init__(self, limits: _Optional[_Mapping[str, LimitCheck]] = ...) -> None: ...

class LimitChange(_message.Message):
    __slots__ = ("limit_id", "revision", "previous_state", "state", "value", "amount", "valued_at", "acknowledged_by", "comment")
    LIMIT_ID_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    PREVIOUS_STATE_FIELD_NUMBER: _ClassVar[int]
    STATE_FIELD_NUMBER: _ClassVar[int]
    VALUE_FIELD_NUMBER: _ClassVar[int]
    AMOUNT_FIELD_NUMBER: _ClassVar[int]
    VALUED_AT_FIELD_NUMBER: _ClassVar[int]
    ACKNOWLEDGED_BY_FIELD_NUMBER: _ClassVar[int]
    COMMENT_FIELD_NUMBER: _ClassVar[int]
    limit_id: str
    revision: int
    previous_state: str
    state: str
    value: float
    amount: float
    valued_at: _timestamp_pb2.Timestamp
    acknowledged_by: str
    comment: str
    def __init__(self, limit_id: _Optional[str] = ..., revision: _Optional[int] = ..., previous_state: _Optional[str] = ..., state: _Optional[str] = ..., value: _Optional[float] = ..., amount: _Optional[float] = ..., valued_at: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., acknowledged_by: _Optional[str] = ..., comment: _Optional[str] = ...) -> None: ...

class Hold(_message.Message):
    __slots__ = ("hold_id", "trade_ids", "hedge_ids", "amounts", "expires_at", "author")
    class AmountsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    HOLD_ID_FIELD_NUMBER: _ClassVar[int]
    TRADE_IDS_FIELD_NUMBER: _ClassVar[int]
    HEDGE_IDS_FIELD_NUMBER: _ClassVar[int]
    AMOUNTS_FIELD_NUMBER: _ClassVar[int]
    EXPIRES_AT_FIELD_NUMBER: _ClassVar[int]
    AUTHOR_FIELD_NUMBER: _ClassVar[int]
    hold_id: str
    trade_ids: _containers.RepeatedScalarFieldContainer[str]
    hedge_ids: _containers.RepeatedScalarFieldContainer[str]
    amounts: _containers.ScalarMap[str, float]
    expires_at: _timestamp_pb2.Timestamp
    author: str
    def __init__(self, hold_id: _Optional[str] = ..., trade_ids: _Optional[_Iterable[str]] = ..., hedge_ids: _Optional[_Iterable[str]] = ..., amounts: _Optional[_Mapping[str, float]] = ..., expires_at: _Optional[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]] = ..., author: _Optional[str] = ...) -> None: ...
