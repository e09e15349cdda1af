import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--sequences", type=int, default=300, help="random sequences to compare with brute force")
