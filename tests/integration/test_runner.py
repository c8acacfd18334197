"""tests/run.py fails a test whose child had a sanitizer's report, though the test saw nothing of it."""

import subprocess
import sys
from pathlib import Path

import pytest

FAULTS = {
    "heap-buffer-overflow": ("address,undefined", "char *volatile bytes = malloc(1); return bytes[count];"),
    "undefined-behavior": ("address,undefined", "return 0x7fffffff + count;"),
    "data race": ("thread", "pthread_t id; pthread_create(&id, 0, add, 0); add(0); return pthread_join(id, 0);"),
}
# Each thread adds while the other is alive, which relaxed atomics arrange without ordering them.
SOURCE = """#include <pthread.h>
#include <stdlib.h>
int sum, arrived;
void *add(void *unused) {
    int turn = __atomic_fetch_add(&arrived, 1, __ATOMIC_RELAXED);
    while (__atomic_load_n(&arrived, __ATOMIC_RELAXED) < 2 + turn) {}
    sum++;
    __atomic_fetch_add(&arrived, 1, __ATOMIC_RELAXED);
    while (__atomic_load_n(&arrived, __ATOMIC_RELAXED) < 4) {}
    return unused;
}
int main(int count, char **arguments) { %s }
"""


@pytest.mark.parametrize("report", FAULTS)
def test_a_report_from_a_child_fails_the_test(tmp_path: Path, report: str) -> None:
    sanitizer, fault = FAULTS[report]
    child, test = tmp_path / "child", tmp_path / "test"
    command = ["gcc", f"-fsanitize={sanitizer}", "-pthread", "-xc", "-", "-o", str(child)]
    subprocess.run(command, input=SOURCE % fault, text=True, check=True)
    test.write_text(f"#!/bin/sh\necho '[ RUN      ] a'\n'{child}' 2>/dev/null\necho '[       OK ] a'\n")
    test.chmod(0o755)
    result = subprocess.run([sys.executable, "-B", "tests/run.py", test], capture_output=True, text=True)
    assert result.returncode == 1
    assert report in result.stdout and "had a sanitizer's report" in result.stdout
