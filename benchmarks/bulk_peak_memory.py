"""Run a command and print its peak memory. A child starts with its parent's peak, so the parent must be this small."""

import resource
import subprocess
import sys

subprocess.run(sys.argv[1:], capture_output=True, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
