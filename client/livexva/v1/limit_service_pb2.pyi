from livexva.v1 import limit_pb2 as _limit_pb2
from livexva.v1 import risk_pb2 as _risk_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class PutLimitsRequest(_message.Message):
    __slots__ = ("request_id", "limits")
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    LIMITS_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    limits: _containers.RepeatedCompositeFieldContainer[_limit_pb2.Limit]
    def __init__(self, request_id: _Optional[str] = ..., limits: _Optional[_Iterable[_Union[_limit_pb2.Limit, _Mapping]]] = ...) -> None: ...

class PutLimitsResponse(_message.Message):
    __slots__ = ("receipt",)
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: _risk_pb2.Receipt
    def __init__(self, receipt: _Optional[_Union[_risk_pb2.Receipt, _Mapping]] = ...) -> None: ...

class DeleteLimitsRequest(_message.Message):
    __slots__ = ("request_id", "limit_ids")
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    LIMIT_IDS_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    limit_ids: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, request_id: _Optional[str] = ..., limit_ids: _Optional[_Iterable[str]] = ...) -> None: ...

class DeleteLimitsResponse(_message.Message):
    __slots__ = ("receipt",)
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: _risk_pb2.Receipt
    def __init__(self, receipt: _Optional[_Union[_risk_pb2.Receipt, _Mapping]] = ...) -> None: ...

class ListLimitsRequest(_message.Message):
    __slots__ = ("page_size", "page_token")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListLimitsResponse(_message.Message):
    __slots__ = ("revision", "limits", "next_page_token")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    LIMITS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    revision: int
    limits: _containers.RepeatedCompositeFieldContainer[_limit_pb2.Limit]
    next_page_token: str
    def __init__(self, revision: _Optional[int] = ..., limits: _Optional[_Iterable[_Union[_limit_pb2.Limit, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class ListLimitChangesRequest(_message.Message):
    __slots__ = ("page_size", "page_token", "limit_id", "unacknowledged")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    LIMIT_ID_FIELD_NUMBER: _ClassVar[int]
    UNACKNOWLEDGED_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    limit_id: str
    unacknowledged: bool
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., limit_id: _Optional[str] = ..., unacknowledged: _Optional[bool] = ...) -> None: ...

class ListLimitChangesResponse(_message.Message):
    __slots__ = ("revision", "changes", "next_page_token")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    CHANGES_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    revision: int
    changes: _containers.RepeatedCompositeFieldContainer[_limit_pb2.LimitChange]
    next_page_token: str
    def __init__(self, revision: _Optional[int] = ..., changes: _Optional[_Iterable[_Union[_limit_pb2.LimitChange, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class AcknowledgeLimitChangeRequest(_message.Message):
    __slots__ = ("request_id", "limit_id", "revision", "comment")
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    LIMIT_ID_FIELD_NUMBER: _ClassVar[int]
    REVISION_FIELD_NUMBER: _ClassVar[int]
    COMMENT_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    limit_id: str
    revision: int
    comment: str
    def __init__(self, request_id: _Optional[str] = ..., limit_id: _Optional[str] = ..., revision: _Optional[int] = ..., comment: _Optional[str] = ...) -> None: ...

class AcknowledgeLimitChangeResponse(_message.Message):
    __slots__ = ("receipt",)
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: _risk_pb2.Receipt
    def __init__(self, receipt: _Optional[_Union[_risk_pb2.Receipt, _Mapping]] = ...) -> None: ...

class ListHoldsRequest(_message.Message):
    __slots__ = ("page_size", "page_token")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListHoldsResponse(_message.Message):
    __slots__ = ("revision", "holds", "next_page_token")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    HOLDS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    revision: int
    holds: _containers.RepeatedCompositeFieldContainer[_limit_pb2.Hold]
    next_page_token: str
    def __init__(self, revision: _Optional[int] = ..., holds: _Optional[_Iterable[_Union[_limit_pb2.Hold, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class ReleaseHoldRequest(_message.Message):
    __slots__ = ("hold_id",)
    HOLD_ID_FIELD_NUMBER: _ClassVar[int]
    hold_id: str
    def __init__(self, hold_id: _Optional[str] = ...) -> None: ...

class ReleaseHoldResponse(_message.Message):
    __slots__ = ("released",)
    RELEASED_FIELD_NUMBER: _ClassVar[int]
    released: bool
    def __init__(self, released: _Optional[bool] = ...) -> None: ...
