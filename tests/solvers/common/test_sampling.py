import numpy as np

from solvers.common.sampling import MAX_FOR_EVERY_PAIR, list_by, next_to_try


def tried_by(own, count, stride):
    at = own % stride
    while at < count:
        yield at
        at = next_to_try.py_func(at, own, stride)


def test_a_short_list_has_every_pair_tried_in_its_own_order():
    listed, stride = list_by(-np.arange(MAX_FOR_EVERY_PAIR))
    assert listed[list(tried_by(7, len(listed), stride))].tolist() == list(range(len(listed)))


def test_a_long_list_has_those_close_by_tried_and_a_sample_of_the_rest():
    numbers = np.arange(20_000)
    listed, stride = list_by(numbers % 2, -numbers)
    assert listed[:2].tolist() == [19_998, 19_996]
    one, other = (set(tried_by(own, len(listed), stride)) for own in (9000, 9001))
    assert one >= set(range(8600, 9400))
    assert len(one) < 2000
    assert min(one) < 100 < 19_900 < max(one)
    assert min(one) not in other
