"""What the library raises. Each kind is also the built-in exception that is nearest to it."""


class Error(Exception):
    """The base of them all. The message names the cause."""


class BadArgumentError(Error, ValueError):
    """The call or its data is wrong, and will be wrong again."""


class QuotaError(Error, MemoryError):
    """It needs more memory or work than a limit allows. Less may succeed."""


class LostConnectionError(Error, ConnectionError):
    """The daemon cannot be reached, or has gone."""


class FileError(Error, OSError):
    """A file cannot be read, written or decoded."""


class UnsupportedError(Error, NotImplementedError):
    """This device, driver or daemon cannot do it."""


class TimedOutError(Error, TimeoutError):
    """What it waited for did not happen in time."""


# In the order of C++'s ErrorKind.
KINDS = (
    BadArgumentError, QuotaError, LostConnectionError, FileError, UnsupportedError, TimedOutError,
)
