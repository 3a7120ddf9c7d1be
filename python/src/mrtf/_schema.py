"""The protobuf messages.

They are built from schema.binpb, which compile_schema.py makes from the .proto files. Unlike generated code, that is
tied to no release of protobuf, and puts no names into the pool that other packages share.
"""

from importlib import resources
from typing import Any, TypeAlias

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory
from google.protobuf.message import DecodeError

from ._errors import FileError

Message: TypeAlias = Any


def _message_classes() -> dict[str, Any]:
    """All of them, nested ones too: protobuf 4 crashes once a class that it made has been collected."""
    schema = descriptor_pb2.FileDescriptorSet.FromString((resources.files("mrtf") / "schema.binpb").read_bytes())
    pool = descriptor_pool.DescriptorPool()
    pending: list[Any] = []
    for file in schema.file:
        pending += pool.AddSerializedFile(file.SerializeToString()).message_types_by_name.values()
    classes = {}
    while pending:
        descriptor = pending.pop()
        classes[descriptor.full_name] = message_factory.GetMessageClass(descriptor)
        pending += descriptor.nested_types
    return classes


_CLASSES = _message_classes()


def new(name: str, /, **fields: object) -> Message:
    """A message such as `Header` or `conformance.Response`. A field that is a message may be given as a dict."""
    return _CLASSES[f"mrtf.{name}"](**fields)


def parse(name: str, body: bytes | memoryview) -> Message:
    message = new(name)
    try:
        message.ParseFromString(bytes(body))
    except (DecodeError, UnicodeDecodeError):
        raise FileError("corrupt", f"the {name} message is not well-formed protobuf") from None
    return message


def optional(message: Message, field: str) -> Any:
    return getattr(message, field) if message.HasField(field) else None
