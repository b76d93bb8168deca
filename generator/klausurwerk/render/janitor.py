"""A small process that removes a folder once its parent has ended, however that came about.

It is run as a script, with the folder as its argument. The system closes its standard input when the parent ends.
"""

import os
import shutil
import sys
import time

_TRIES = 50  # an engine that the parent started may still be writing there
_PAUSE = 0.2  # seconds between two tries

if __name__ == "__main__":
    sys.stdin.buffer.read()
    for _ in range(_TRIES):
        shutil.rmtree(sys.argv[1], ignore_errors=True)
        if not os.path.exists(sys.argv[1]):
            break
        time.sleep(_PAUSE)
