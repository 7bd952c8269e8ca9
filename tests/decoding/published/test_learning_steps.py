import numpy as np
import pytest
from scipy import stats
from sklearn.covariance import ledoit_wolf
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

from decoding.published.classifiers import (
    BetterHalf,
    MetaClassifier,
    NearestTrials,
    Pairwise,
    inner_folds,
)
from decoding.published.information import MIBIF, MISFS, information_bits, parzen_windows
from decoding.published.rough_sets import MIRSR, consistent_trials, fuzzy_sets, reduct
from decoding.published.shrinkage import LEAST_SHRINKAGE, ShrinkageLDA
from decoding.published.t_test_svm import TTestSVM, p_values, significant


def blobs(trials=90, features=8, classes=3, apart=2.0, seed=0):
    """Feature k is raised in class k."""
    y = np.arange(trials) % classes
    noise = np.random.default_rng(seed).normal(size=(trials, features))
    return noise + apart * np.eye(classes, features)[y], y


def two_bits_with_a_copy():
    """Four classes. Features 0 and 1 tell the same bit, 2 the other less well, the rest nothing."""
    X, y = blobs(120, 6, classes=4, apart=0)
    X[:, :3] += np.column_stack([20 * (y // 2), 20 * (y // 2), 12 * (y % 2)])
    return X, y


def test_inner_folds_are_contiguous_and_learn_from_every_class():
    labels = np.array(list("ababababab" * 2 + "cdd"))
    folds = inner_folds(labels)
    assert folds[1][1].tolist() == [4, 5, 6, 7]
    assert sorted(np.concatenate([tested for _, tested in folds])) == [*range(20), 21, 22]
    for learned, tested in folds:
        assert set(labels[learned]) == set("abcd")
        assert not set(learned) & set(tested)


@pytest.mark.parametrize("features", [5, 200])
def test_shrinkage_lda_agrees_with_scikit_learns_ledoit_wolf(features):
    X, y = blobs(60, features)
    X += X[:, :1]
    means = np.array([X[y == k].mean(axis=0) for k in range(3)])
    covariance, _ = ledoit_wolf(X - means[y], assume_centered=True)
    assert ShrinkageLDA().fit(X, y).coef_ == pytest.approx(np.linalg.solve(covariance, means.T).T)


@pytest.mark.parametrize("classes", [2, 3])
def test_the_least_shrinkage_is_plain_lda(classes):
    X, y = blobs(classes=classes)
    theirs = LinearDiscriminantAnalysis(solver="lsqr").fit(X, y).decision_function(X)
    wanted = theirs if classes == 2 else theirs - theirs.mean(axis=1, keepdims=True)
    ours = ShrinkageLDA(LEAST_SHRINKAGE).fit(X, y).decision_function(X)
    assert ours == pytest.approx(wanted, abs=1e-3)


def test_nearest_trials_agrees_with_scikit_learn_on_even_classes():
    (X, y), (new, _) = blobs(classes=2, apart=1), blobs(seed=1)
    wanted = KNeighborsClassifier(5).fit(X, y).predict(new)
    assert np.array_equal(NearestTrials(5).fit(X, y).predict(new), wanted)


def test_a_rare_class_has_heavier_votes():
    X, y = np.arange(12.0)[:, None], np.array(["rare"] * 2 + ["usual"] * 10)
    assert NearestTrials(5).fit(X, y).predict(np.array([[1.0], [9.0]])).tolist() == [
        "rare",
        "usual",
    ]


def test_a_class_scores_as_in_the_worst_of_libsvms_own_duels():
    X, y = blobs()
    ab, ac, bc = (
        SVC(kernel="linear", decision_function_shape="ovo").fit(X, y).decision_function(X).T
    )
    wanted = np.min([[ab, ac], [-ab, bc], [-ac, -bc]], axis=1).T
    ours = Pairwise(SVC(kernel="linear")).fit(X, y).decision_function(X)
    assert ours == pytest.approx(wanted, abs=0.05)


def test_the_meta_classifier_distrusts_a_half_that_only_memorises():
    X, y = blobs(features=300, classes=2, apart=0)
    X[:, 150:] += 0.3 * y[:, None]
    memorising, telling = np.diff(MetaClassifier(ShrinkageLDA()).fit(X, y).meta_.coef_, axis=0)[0]
    assert telling > 3 * abs(memorising)


@pytest.mark.parametrize("half", [0, 1])
def test_the_better_half_is_the_one_that_tells(half):
    X, y = blobs()
    assert BetterHalf(NearestTrials(1)).fit(np.roll(X, 4 * half, axis=1), y).half_ == half


def test_an_f_test_chooses_between_student_and_welch():
    first, second = np.random.default_rng(0).normal(size=(2, 30, 2))
    first, second = first[:12], second * [1, 5]
    student = stats.ttest_ind(first[:, 0], second[:, 0]).pvalue
    welch = stats.ttest_ind(first[:, 1], second[:, 1], equal_var=False).pvalue
    assert p_values(first, second) == pytest.approx([student, welch])


def test_the_best_feature_stands_in_when_none_is_significant():
    assert significant(np.array([0.5, 0.01, 0.04]), 0.05).tolist() == [1, 2]
    assert significant(np.array([0.5, 0.2, 0.4]), 0.05).tolist() == [1]


def test_the_t_test_svm_is_scikit_learns_rbf_svm_on_the_chosen_features():
    (X, y), (new, _) = blobs(classes=2), blobs(seed=1)
    ours = TTestSVM([0.001], [4.0]).fit(X, y)
    theirs = make_pipeline(StandardScaler(), SVC(gamma=4.0 / 2)).fit(X[:, :2], y)
    assert ours.chosen_.tolist() == [0, 1]
    assert ours.decision_function(new) == pytest.approx(
        theirs.decision_function(new[:, :2]), abs=0.01
    )


def test_inner_folds_find_the_threshold_and_the_kernel_that_work():
    tuned = TTestSVM([1.0, 0.001], [1e4, 1.0]).fit(*blobs(features=500, classes=2))
    assert (tuned.threshold_, tuned.gamma_) == (0.001, 1.0)


@pytest.mark.parametrize(("apart", "bits"), [(0, 0), (2, 0.486), (20, 1)])
def test_parzen_information_nears_that_of_two_gaussians(apart, bits):
    X, y = blobs(1500, 1, classes=2, apart=apart)
    assert information_bits(parzen_windows(X[:, 0]), y) == pytest.approx(bits, abs=0.07)


def test_mibif_takes_a_copy_where_misfs_takes_what_is_new_and_stops():
    X, y = two_bits_with_a_copy()
    assert sorted(MIBIF(2).fit(X, y).chosen_) == [0, 1]
    assert MISFS().fit(X, y).chosen_ in ([0, 2], [1, 2])


def test_fuzzy_sets_follow_the_classes():
    feature = np.array([-1, 0, 1, 9, 10, 11, 9.5, 10, 10.5, 19, 20, 21])
    sets = fuzzy_sets(feature, np.repeat([0, 1, 1, 0], 3))
    assert (sets.centres.tolist(), sets.classes.tolist()) == ([0, 10, 20], [0, 1, 0])
    assert sets.memberships(np.array([-5, 12.5])).tolist() == [[1, 0, 0], [0, 0.75, 0.25]]


def test_the_reduct_of_a_worked_decision_table():
    conditions = np.array([[0, 0, 0], [0, 0, 1], [1, 1, 0], [1, 1, 1], [1, 1, 1]])
    codes = np.array([0, 1, 1, 0, 1])  # the last two rules contradict each other
    assert consistent_trials(conditions, codes) == 3
    assert consistent_trials(conditions[:, :2], codes) == 0
    assert reduct(conditions, codes) == [0, 2]


def test_mirsr_drops_the_copy_and_the_noise():
    X, y = two_bits_with_a_copy()
    assert sorted(MIRSR().fit(X, y).chosen_) in ([0, 2], [1, 2])
