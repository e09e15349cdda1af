import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--sequences", type=int, default=300, help="random sequences to compare with brute force")
    parser.addoption("--first-sequence", type=int, default=0, help="the seed of the first")
