"""True claims, each written as `claim | hypothesis | ...`, and random formulas."""

from hypothesis import strategies as st

from proofs.claims.trusted.parser import parse_claim
from proofs.claims.trusted.points import Evaluation

POSITIVE = "a > 0 and b > 0 and c > 0"
NONNEGATIVE = "a >= 0 and b >= 0 and c >= 0"
DOMAIN = "0 < x <= 1 - ζ | x + θ <= y <= 1 - ε | η <= y | ε > 0 | θ >= 0 | ζ >= 0 | η >= 0"
S = "x/(1 - θ - x/(1 - (y - x - θ)/(1 - ε - θ)))"
T = "x^2/((1 - ζ)*(1 - ε) + ε*x - (1 - ζ)*y)"
SCHUR = "a*(a-b)*(a-c) + b*(b-a)*(b-c) + c*(c-a)*(c-b) >= 0"


def hops(text, between):
    return between.join(text.replace("#", str(n)) for n in range(1, 6))


TRUE = {
    "numbers": "0.1 + 0.2 = 0.3 < 1/3",
    "identity": "(a + b)^3 = a^3 + 3*a*b*(a + b) + b^3",
    "partial fractions": "1/(x*(x + 1)) = 1/x - 1/(x + 1) | x != 0 | x != -1",
    "cancelled": "x/x = 1 | x != 0",
    "delay grows": "x/(1-y) >= x | x >= 0 | 0 <= y < 1",
    "negative denominator": "1/x < 1/y | y < x < 0",
    "denominator of either sign": "(x^2 + 1)/x^2 > 1 | x != 0",
    "odd denominator of either sign": "x*(x + 1/x) >= 1 and (x + 1/x)/x^3 > 0 | x != 0",
    "nested denominators": "1/(1 + 1/(1 + 1/x)) < 1 | x > 0",
    "denominator in a hypothesis": "x < 1 | 1/x > 1 | x != 0",
    "hypotheses in any order": "x > 1 | 1/y > 1 | y > 1/x | x > 0",
    "nonzero product": "1/x*x = 1 | x*y != 0",
    "nonzero goal": "(x - 1)*(x^2 + 1)/y != 0 | x < 1 | y != 0",
    "strict from nonzero": "x > 0 | x >= 0 | x != 0",
    "cancellation": "y > 0 | x*y > 0 | x > 0",
    "zero product": "y = 0 | x*y = 0 | x != 0",
    "sum of squares is zero": "x = 0 | x^2 + y^2 = 0",
    "consequence of equations": "x^3 + y^3 = 9 | x + y = 3 | x*y = 2",
    "root": "r <= (x + y)/2 | r^2 = x*y | x >= 0 | y >= 0",
    "hypothesis of higher degree": "x <= 1 | x^6 <= 1",
    "monotone cube": "x^3 < y^3 | x < y",
    "strict quadratic": "x^2 + x*y + y^2 + 0.001 > 0",
    "decimal zero": "(x - 0.37)^2 + (x*y - 1.25)^2 >= 0",
    "written with squares": "(a - 0.37)^2*(1 + b^2) + (b - 3/7)^4 + (a - b)^-2 >= 0 | a != b",
    "high degree": "x^100 + y^100 >= 2*x^50*y^50",
    "discriminant": "b^2 >= 4*a*c | a*x^2 + b*x + c = 0",
    "imo 2000": f"(a - 1 + 1/b)*(b - 1 + 1/c)*(c - 1 + 1/a) <= 1 | a*b*c = 1 | {POSITIVE}",
    "circle": "3*x + 4*y <= 5 | x^2 + y^2 = 1",
    "cauchy-schwarz": "(a*x + b*y + c*z)^2 <= (a^2 + b^2 + c^2)*(x^2 + y^2 + z^2)",
    "am-gm 3": f"a^3 + b^3 + c^3 >= 3*a*b*c | {NONNEGATIVE}",
    "am-gm 4": "a^4 + b^4 + c^4 + d^4 >= 4*a*b*c*d",
    "am-gm, unit product": f"a + b + c >= 3 | a*b*c = 1 | {POSITIVE}",
    "am-hm": f"1/a + 1/b + 1/c >= 9 | a + b + c = 1 | {POSITIVE}",
    "nesbitt": f"a/(b+c) + b/(a+c) + c/(a+b) >= 3/2 | {POSITIVE}",
    "schur": f"{SCHUR} | {NONNEGATIVE}",
    "motzkin": "x^4*y^2 + x^2*y^4 + 1 >= 3*x^2*y^2",
    "motzkin form": "x^4*y^2 + x^2*y^4 + z^6 >= 3*x^2*y^2*z^2",
    "vasc": "(a^2 + b^2 + c^2)^2 >= 3*(a^3*b + b^3*c + c^3*a)",
    "iran 1996": f"(a*b + b*c + c*a)*(1/(a+b)^2 + 1/(b+c)^2 + 1/(c+a)^2) >= 9/4 | {POSITIVE}",
    "bernoulli": "(1 + x)^7 >= 1 + 7*x | x >= -1",
    "tangent": "1/(c-y) >= 1/(c-t) + (y-t)/(c-t)^2 | y < c | t < c",
    "perspective": "w*a^2/p + (1-w)*b^2/q >= (w*a + (1-w)*b)^2/(w*p + (1-w)*q) | p > 0 | q > 0 | 0 <= w <= 1",
    "s is below f": f"{S} <= x/(1 - y) | {DOMAIN}",
    "t is below f": f"{T} <= x/(1 - y) | {DOMAIN}",
    "lambda bound": "x*U + θ*(U-y) >= λ*y*(U+x-y) | λ*(U+z)^2 <= 4*z*U"
    " | 0 < z <= x | 0 <= y <= U | θ >= 0 | 0 <= λ <= 1",
    "or": "x > 2 or y > 3 | x + y > 5",
    "iff": "x*y = 0 iff (x = 0 or y = 0)",
    "hypothesis with cases": "y > 0 | x < 0 or y > 1 | not x <= 0",
    "defined by its premise": "x != 0 implies x/x = 1",
    "defined by a later case": "x/x = 1 or x = 0",
    "root defined by its premise": "x >= 0 implies sqrt(x)^2 = x",
    "piecewise": "if(x = 0, 0, 1/x)*x <= 1",
    "triangle inequality": "abs(a + b + c + d) <= abs(a) + abs(b) + abs(c) + abs(d)",
    "linear equations": "x = 2*y + 1 | x + z = 3 | 4*y + 2*z = 4 | y - y = 0",
    "period five": "f = a and g = b | c = max(b, 0) - a | d = max(c, 0) - b | e = max(d, 0) - c"
    " | f = max(e, 0) - d | g = max(f, 0) - e",
    "max and min": "max(a, b)*min(a, b) = a*b",
    "min in a denominator": "1/a + 1/b <= 2/min(a, b) | a > 0 | b > 0",
    "lipschitz": "abs(1/(c-a) - 1/(c-b)) <= abs(a-b)/(c-u)^2 | 0 <= a <= u | 0 <= b <= u | u < c",
    "mccormick": "max(l*y + x*m - l*m, u*y + x*v - u*v) <= x*y | l <= x <= u | m <= y <= v",
    "cone": "sqrt(4*z^2 + (u-v)^2) <= u + v | u >= 0 | v >= 0 | z^2 <= u*v",
    "minkowski": "sqrt((a + c)^2 + (b + d)^2) <= sqrt(a^2 + b^2) + sqrt(c^2 + d^2)",
    "root of a number": "sqrt(2) + 3^(1/2) < √10",
    "five hops": f"{hops('1/(c# - y#)', ' + ')} >= 25/({hops('c#', ' + ')} - {hops('y#', ' - ')})"
    f" | {hops('0 <= y# < c#', ' | ')}",
    "hop by hop": f"{hops('y#/(c# - y#)', ' + ')} >= {hops('y#/c#', ' + ')} | {hops('0 <= y# < c#', ' | ')}",
    "path is lipschitz": "abs(1/a + 1/b - 1/c - 1/d) <= (abs(a - c) + abs(b - d))/m^2"
    " | 0 < m < min(a, b, c, d)",
    "below a minimum": "x - 1 < min(x, 2*x^2)",
    "budget": "a + b + c >= 9/d | 1/a + 1/b + 1/c <= d | d > 0 | " + POSITIVE,
    "triangle": "a^2*b*(a - b) + b^2*c*(b - c) + c^2*a*(c - a) >= 0 | a < b + c | b < a + c | c < a + b",
    "lambda is monotone": "4*p/(1+p)^2 <= 4*q/(1+q)^2 | 0 <= p <= q <= 1",
}

formulas = st.recursive(
    st.sampled_from(["x", "y", "z", "1", "2", "0.5"]),
    lambda inner: (
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*/"), inner)
        | st.builds("({}^{})".format, inner, st.integers(-2, 3))
    ),
    max_leaves=8,
)
with_functions = st.recursive(
    formulas,
    lambda inner: (
        st.builds("{}({})".format, st.sampled_from(["abs", "sqrt"]), inner)
        | st.builds("{}({}, {})".format, st.sampled_from(["max", "min"]), inner, inner)
        | st.builds("if({} {} 0, {}, {})".format, inner, st.sampled_from(["<", "=", ">="]), inner, inner)
        | st.builds("({} {} {})".format, inner, st.sampled_from("+*/"), inner)
    ),
    max_leaves=3,
)
points = st.fixed_dictionaries(dict.fromkeys("xyz", st.fractions(-3, 3, max_denominator=3)))


def holds(statement, point):
    return Evaluation(point).holds(statement)


def value(text, point):
    return Evaluation(point).value(parse_claim(f"{text} = 0").goals[0].formula.args[0])


def claim_of(line):
    text, *given = line.split("|")
    return parse_claim(text, given)
