import datetime

from google.protobuf import timestamp_pb2 as _timestamp_pb2
from livexva.v1 import book_pb2 as _book_pb2
from livexva.v1 import risk_pb2 as _risk_pb2
from livexva.v1 import settings_pb2 as _settings_pb2
from livexva.v1 import trade_pb2 as _trade_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from collections.abc import Iterable as _Iterable, Mapping as _Mapping
from typing import ClassVar as _ClassVar, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class LoadBookRequest(_message.Message):
    __slots__ = ("request_id", "replace", "book", "last")
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    REPLACE_FIELD_NUMBER: _ClassVar[int]
    BOOK_FIELD_NUMBER: _ClassVar[int]
    LAST_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    replace: bool
    book: _book_pb2.Book
    last: bool
    def __init__(self, request_id: _Optional[str] = ..., replace: _Optional[bool] = ..., book: _Optional[_Union[_book_pb2.Book, _Mapping]] = ..., last: _Optional[bool] = ...) -> None: ...

class LoadBookResponse(_message.Message):
    __slots__ = ("receipt",)
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: _risk_pb2.Receipt
    def __init__(self, receipt: _Optional[_Union[_risk_pb2.Receipt, _Mapping]] = ...) -> None: ...

class ExportBookRequest(_message.Message):
    __slots__ = ("at_revision",)
    AT_REVISION_FIELD_NUMBER: _ClassVar[int]
    at_revision: int
    def __init__(self, at_revision: _Optional[int] = ...) -> None: ...

class ExportBookResponse(_message.Message):
    __slots__ = ("revision", "book")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    BOOK_FIELD_NUMBER: _ClassVar[int]
    revision: int
    book: _book_pb2.Book
    def __init__(self, revision: _Optional[int] = ..., book: _Optional[_Union[_book_pb2.Book, _Mapping]] = ...) -> None: ...

class BookTradesRequest(_message.Message):
    __slots__ = ("request_id", "trades", "hedges", "within_limits")
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    TRADES_FIELD_NUMBER: _ClassVar[int]
    HEDGES_FIELD_NUMBER: _ClassVar[int]
    WITHIN_LIMITS_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    trades: _containers.RepeatedCompositeFieldContainer[_trade_pb2.Trade]
    hedges: _containers.RepeatedCompositeFieldContainer[_book_pb2.Hedge]
    within_limits: bool
    def __init__(self, request_id: _Optional[str] = ..., trades: _Optional[_Iterable[_Union[_trade_pb2.Trade, _Mapping]]] = ..., hedges: _Optional[_Iterable[_Union[_book_pb2.Hedge, _Mapping]]] = ..., within_limits: _Optional[bool] = ...) -> None: ...

class BookTradesResponse(_message.Message):
    __slots__ = ("impact",)
    IMPACT_FIELD_NUMBER: _ClassVar[int]
    impact: _risk_pb2.Impact
    def __init__(self, impact: _Optional[_Union[_risk_pb2.Impact, _Mapping]] = ...) -> None: ...

class AmendTradesRequest(_message.Message):
    __slots__ = ("request_id", "trades", "hedges", "within_limits", "etags")
    class EtagsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    TRADES_FIELD_NUMBER: _ClassVar[int]
    HEDGES_FIELD_NUMBER: _ClassVar[int]
    WITHIN_LIMITS_FIELD_NUMBER: _ClassVar[int]
    ETAGS_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    trades: _containers.RepeatedCompositeFieldContainer[_trade_pb2.Trade]
    hedges: _containers.RepeatedCompositeFieldContainer[_book_pb2.Hedge]
    within_limits: bool
    etags: _containers.ScalarMap[str, str]
    def __init__(self, request_id: _Optional[str] = ..., trades: _Optional[_Iterable[_Union[_trade_pb2.Trade, _Mapping]]] = ..., hedges: _Optional[_Iterable[_Union[_book_pb2.Hedge, _Mapping]]] = ..., within_limits: _Optional[bool] = ..., etags: _Optional[_Mapping[str, str]] = ...) -> None: ...

class AmendTradesResponse(_message.Message):
    __slots__ = ("impact",)
    IMPACT_FIELD_NUMBER: _ClassVar[int]
    impact: _risk_pb2.Impact
    def __init__(self, impact: _Optional[_Union[_risk_pb2.Impact, _Mapping]] = ...) -> None: ...

class CancelTradesRequest(_message.Message):
    __slots__ = ("request_id", "trade_ids", "hedge_ids", "within_limits", "etags")
    class EtagsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    TRADE_IDS_FIELD_NUMBER: _ClassVar[int]
    HEDGE_IDS_FIELD_NUMBER: _ClassVar[int]
    WITHIN_LIMITS_FIELD_NUMBER: _ClassVar[int]
    ETAGS_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    trade_ids: _containers.RepeatedScalarFieldContainer[str]
    hedge_ids: _containers.RepeatedScalarFieldContainer[str]
    within_limits: bool
    etags: _containers.ScalarMap[str, str]
    def __init__(self, request_id: _Optional[str] = ..., trade_ids: _Optional[_Iterable[str]] = ..., hedge_ids: _Optional[_Iterable[str]] = ..., within_limits: _Optional[bool] = ..., etags: _Optional[_Mapping[str, str]] = ...) -> None: ...

class CancelTradesResponse(_message.Message):
    __slots__ = ("impact",)
    IMPACT_FIELD_NUMBER: _ClassVar[int]
    impact: _risk_pb2.Impact
    def __init__(self, impact: _Optional[_Union[_risk_pb2.Impact, _Mapping]] = ...) -> None: ...

class GetTradeRequest(_message.Message):
    __slots__ = ("trade_id",)
    TRADE_ID_FIELD_NUMBER: _ClassVar[int]
    trade_id: str
    def __init__(self, trade_id: _Optional[str] = ...) -> None: ...

class GetTradeResponse(_message.Message):
    __slots__ = ("revision", "trade", "etag")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    TRADE_FIELD_NUMBER: _ClassVar[int]
    ETAG_FIELD_NUMBER: _ClassVar[int]
    revision: int
    trade: _trade_pb2.Trade
    etag: str
    def __init__(self, revision: _Optional[int] = ..., trade: _Optional[_Union[_trade_pb2.Trade, _Mapping]] = ..., etag: _Optional[str] = ...) -> None: ...

class ListTradesRequest(_message.Message):
    __slots__ = ("page_size", "page_token", "netting_set", "counterparty")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    NETTING_SET_FIELD_NUMBER: _ClassVar[int]
    COUNTERPARTY_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    netting_set: str
    counterparty: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., netting_set: _Optional[str] = ..., counterparty: _Optional[str] = ...) -> None: ...

class ListTradesResponse(_message.Message):
    __slots__ = ("revision", "trades", "next_page_token")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    TRADES_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    revision: int
    trades: _containers.RepeatedCompositeFieldContainer[_trade_pb2.Trade]
    next_page_token: str
    def __init__(self, revision: _Optional[int] = ..., trades: _Optional[_Iterable[_Union[_trade_pb2.Trade, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class ListHedgesRequest(_message.Message):
    __slots__ = ("page_size", "page_token")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListHedgesResponse(_message.Message):
    __slots__ = ("revision", "hedges", "next_page_token")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    HEDGES_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    revision: int
    hedges: _containers.RepeatedCompositeFieldContainer[_book_pb2.Hedge]
    next_page_token: str
    def __init__(self, revision: _Optional[int] = ..., hedges: _Optional[_Iterable[_Union[_book_pb2.Hedge, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class PutCounterpartiesRequest(_message.Message):
    __slots__ = ("request_id", "counterparties")
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    counterparties: _containers.RepeatedCompositeFieldContainer[_book_pb2.Counterparty]
    def __init__(self, request_id: _Optional[str] = ..., counterparties: _Optional[_Iterable[_Union[_book_pb2.Counterparty, _Mapping]]] = ...) -> None: ...

class PutCounterpartiesResponse(_message.Message):
    __slots__ = ("receipt",)
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: _risk_pb2.Receipt
    def __init__(self, receipt: _Optional[_Union[_risk_pb2.Receipt, _Mapping]] = ...) -> None: ...

class DeleteCounterpartiesRequest(_message.Message):
    __slots__ = ("request_id", "counterparties")
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    counterparties: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, request_id: _Optional[str] = ..., counterparties: _Optional[_Iterable[str]] = ...) -> None: ...

class DeleteCounterpartiesResponse(_message.Message):
    __slots__ = ("receipt",)
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: _risk_pb2.Receipt
    def __init__(self, receipt: _Optional[_Union[_risk_pb2.Receipt, _Mapping]] = ...) -> None: ...

class ListCounterpartiesRequest(_message.Message):
    __slots__ = ("page_size", "page_token")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ...) -> None: ...

class ListCounterpartiesResponse(_message.Message):
    __slots__ = ("revision", "counterparties", "next_page_token")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    COUNTERPARTIES_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    revision: int
    counterparties: _containers.RepeatedCompositeFieldContainer[_book_pb2.Counterparty]
    next_page_token: str
    def __init__(self, revision: _Optional[int] = ..., counterparties: _Optional[_Iterable[_Union[_book_pb2.Counterparty, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class PutNettingSetsRequest(_message.Message):
    __slots__ = ("request_id", "netting_sets")
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    NETTING_SETS_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    netting_sets: _containers.RepeatedCompositeFieldContainer[_book_pb2.NettingSet]
    def __init__(self, request_id: _Optional[str] = ..., netting_sets: _Optional[_Iterable[_Union[_book_pb2.NettingSet, _Mapping]]] = ...) -> None: ...

class PutNettingSetsResponse(_message.Message):
    __slots__ = ("receipt",)
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: _risk_pb2.Receipt
    def __init__(self, receipt: _Optional[_Union[_risk_pb2.Receipt, _Mapping]] = ...) -> None: ...

class PostBalanceRequest(_message.Message):
    __slots__ = ("request_id", "netting_set", "collateral_balance")
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    NETTING_SET_FIELD_NUMBER: _ClassVar[int]
    COLLATERAL_BALANCE_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    netting_set: str
    collateral_balance: float
    def __init__(self, request_id: _Optional[str] = ..., netting_set: _Optional[str] = ..., collateral_balance: _Optional[float] = ...) -> None: ...

class PostBalanceResponse(_message.Message):
    __slots__ = ("receipt",)
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: _risk_pb2.Receipt
    def __init__(self, receipt: _Optional[_Union[_risk_pb2.Receipt, _Mapping]] = ...) -> None: ...

class DeleteNettingSetsRequest(_message.Message):
    __slots__ = ("request_id", "netting_sets")
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    NETTING_SETS_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    netting_sets: _containers.RepeatedScalarFieldContainer[str]
    def __init__(self, request_id: _Optional[str] = ..., netting_sets: _Optional[_Iterable[str]] = ...) -> None: ...

class DeleteNettingSetsResponse(_message.Message):
    __slots__ = ("receipt",)
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: _risk_pb2.Receipt
    def __init__(self, receipt: _Optional[_Union[_risk_pb2.Receipt, _Mapping]] = ...) -> None: ...

class ListNettingSetsRequest(_message.Message):
    __slots__ = ("page_size", "page_token", "counterparty")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    COUNTERPARTY_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    counterparty: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., counterparty: _Optional[str] = ...) -> None: ...

class ListNettingSetsResponse(_message.Message):
    __slots__ = ("revision", "netting_sets", "next_page_token")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    NETTING_SETS_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    revision: int
    netting_sets: _containers.RepeatedCompositeFieldContainer[_book_pb2.NettingSet]
    next_page_token: str
    def __init__(self, revision: _Optional[int] = ..., netting_sets: _Optional[_Iterable[_Union[_book_pb2.NettingSet, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...

class UpdateMarketRequest(_message.Message):
    __slots__ = ("request_id", "quotes", "remove_quotes")
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    QUOTES_FIELD_NUMBER: _ClassVar[int]
    REMOVE_QUOTES_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    quotes: _containers.RepeatedCompositeFieldContainer[_book_pb2.Quote]
    remove_quotes: _containers.RepeatedCompositeFieldContainer[_book_pb2.Quote]
    def __init__(self, request_id: _Optional[str] = ..., quotes: _Optional[_Iterable[_Union[_book_pb2.Quote, _Mapping]]] = ..., remove_quotes: _Optional[_Iterable[_Union[_book_pb2.Quote, _Mapping]]] = ...) -> None: ...

class UpdateMarketResponse(_message.Message):
    __slots__ = ("receipt",)
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: _risk_pb2.Receipt
    def __init__(self, receipt: _Optional[_Union[_risk_pb2.Receipt, _Mapping]] = ...) -> None: ...

class ListQuotesRequest(_message.Message):
    __slots__ = ("page_size", "page_token", "name")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    name: str
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., name: _Optional[str] = ...) -> None: ...

class ListQuotesResponse(_message.Message):
    __slots__ = ("revision", "quotes", "next_page_token", "quoted_at")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    QUOTES_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    QUOTED_AT_FIELD_NUMBER: _ClassVar[int]
    revision: int
    quotes: _containers.RepeatedCompositeFieldContainer[_book_pb2.Quote]
    next_page_token: str
    quoted_at: _containers.RepeatedCompositeFieldContainer[_timestamp_pb2.Timestamp]
    def __init__(self, revision: _Optional[int] = ..., quotes: _Optional[_Iterable[_Union[_book_pb2.Quote, _Mapping]]] = ..., next_page_token: _Optional[str] = ..., quoted_at: _Optional[_Iterable[_Union[datetime.datetime, _timestamp_pb2.Timestamp, _Mapping]]] = ...) -> None: ...

class UpdateSettingsRequest(_message.Message):
    __slots__ = ("request_id", "settings")
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    settings: _settings_pb2.Settings
    def __init__(self, request_id: _Optional[str] = ..., settings: _Optional[_Union[_settings_pb2.Settings, _Mapping]] = ...) -> None: ...

class UpdateSettingsResponse(_message.Message):
    __slots__ = ("receipt",)
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: _risk_pb2.Receipt
    def __init__(self, receipt: _Optional[_Union[_risk_pb2.Receipt, _Mapping]] = ...) -> None: ...

class RollRequest(_message.Message):
    __slots__ = ("request_id", "as_of", "quotes")
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    AS_OF_FIELD_NUMBER: _ClassVar[int]
    QUOTES_FIELD_NUMBER: _ClassVar[int]
    request_id: str
    as_of: str
    quotes: _containers.RepeatedCompositeFieldContainer[_book_pb2.Quote]
    def __init__(self, request_id: _Optional[str] = ..., as_of: _Optional[str] = ..., quotes: _Optional[_Iterable[_Union[_book_pb2.Quote, _Mapping]]] = ...) -> None: ...

class RollResponse(_message.Message):
    __slots__ = ("receipt",)
    RECEIPT_FIELD_NUMBER: _ClassVar[int]
    receipt: _risk_pb2.Receipt
    def __init__(self, receipt: _Optional[_Union[_risk_pb2.Receipt, _Mapping]] = ...) -> None: ...

class GetSettingsRequest(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class GetSettingsResponse(_message.Message):
    __slots__ = ("revision", "settings")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    revision: int
    settings: _settings_pb2.Settings
    def __init__(self, revision: _Optional[int] = ..., settings: _Optional[_Union[_settings_pb2.Settings, _Mapping]] = ...) -> None: ...

class ListEventsRequest(_message.Message):
    __slots__ = ("page_size", "page_token", "trade_id", "author", "kind", "from_revision", "changes")
    PAGE_SIZE_FIELD_NUMBER: _ClassVar[int]
    PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    TRADE_ID_FIELD_NUMBER: _ClassVar[int]
    AUTHOR_FIELD_NUMBER: _ClassVar[int]
    KIND_FIELD_NUMBER: _ClassVar[int]
    FROM_REVISION_FIELD_NUMBER: _ClassVar[int]
    CHANGES_FIELD_NUMBER: _ClassVar[int]
    page_size: int
    page_token: str
    trade_id: str
    author: str
    kind: str
    from_revision: int
    changes: bool
    def __init__(self, page_size: _Optional[int] = ..., page_token: _Optional[str] = ..., trade_id: _Optional[str] = ..., author: _Optional[str] = ..., kind: _Optional[str] = ..., from_revision: _Optional[int] = ..., changes: _Optional[bool] = ...) -> None: ...

class AuditEntry(_message.Message):
    __slots__ = ("event", "peer", "request_id", "change")
    EVENT_FIELD_NUMBER: _ClassVar[int]
    PEER_FIELD_NUMBER: _ClassVar[int]
    REQUEST_ID_FIELD_NUMBER: _ClassVar[int]
    CHANGE_FIELD_NUMBER: _ClassVar[int]
    event: _risk_pb2.Event
    peer: str
    request_id: str
    change: _book_pb2.Change
    def __init__(self, event: _Optional[_Union[_risk_pb2.Event, _Mapping]] = ..., peer: _Optional[str] = ..., request_id: _Optional[str] = ..., change: _Optional[_Union[_book_pb2.Change, _Mapping]] = ...) -> None: ...

class ListEventsResponse(_message.Message):
    __slots__ = ("revision", "entries", "next_page_token")
    REVISION_FIELD_NUMBER: _ClassVar[int]
    ENTRIES_FIELD_NUMBER: _ClassVar[int]
    NEXT_PAGE_TOKEN_FIELD_NUMBER: _ClassVar[int]
    revision: int
    entries: _containers.RepeatedCompositeFieldContainer[AuditEntry]
    next_page_token: str
    def __init__(self, revision: _Optional[int] = ..., entries: _Optional[_Iterable[_Union[AuditEntry, _Mapping]]] = ..., next_page_token: _Optional[str] = ...) -> None: ...
