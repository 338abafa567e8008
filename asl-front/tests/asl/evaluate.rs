//! The interpreter of three-address code against a direct, recursive evaluation of the AST.

use std::ops::{Add, Div, Mul, Sub};

use fastrand::Rng;
use parselab_asl::{
    Arithmetic, ExpressionId, ExpressionKind, Literal, Program, Relation, StatementId,
    StatementKind, Type, Unary,
};

use crate::{checked, output};

#[test]
fn running_the_code_is_evaluating_the_ast() {
    let (mut rng, mut stopped) = (Rng::with_seed(3), 0);
    for _ in 0..1000 {
        let body: String = (0..6).map(|_| statement(&mut rng, 3) + "\n").collect();
        let text = format!("Begin i, t1 : integer x, y : real c : char s : string\n{body}End");
        let program = checked(&text);
        let mut evaluator = Evaluator::new(&program);
        if let Err(code) = program.body().iter().try_for_each(|&id| evaluator.statement(id)) {
            evaluator.printed += &format!("[{code}]");
            stopped += 1;
        }
        assert_eq!(output(&program, "7\n".repeat(99).as_bytes()), evaluator.printed, "{text}");
    }
    assert!((100..900).contains(&stopped), "{stopped}");
}

fn pick<'a>(rng: &mut Rng, words: &'a str) -> &'a str {
    rng.choice(words.split(' ').collect::<Vec<_>>()).unwrap()
}

fn statement(rng: &mut Rng, depth: usize) -> String {
    let relation = pick(rng, "< <= = == <> >= >");
    let texts = r#"c s "a" "b" "ab" """#;
    match rng.u8(..if depth == 0 { 7 } else { 11 }) {
        0 => format!("{} = {}", pick(rng, "i t1"), number(rng, false, 3)),
        1 => format!("{} = {}", pick(rng, "x y"), number(rng, true, 3)),
        2 if rng.bool() => format!("c = {}", pick(rng, r#""a" "b""#)),
        2 => format!("s = {}", pick(rng, texts)),
        3 => format!("Input {}", pick(rng, "i t1 x y c s")),
        4..7 => format!("Print {}, {}", number(rng, true, 2), pick(rng, texts)),
        roll => {
            let (left, right) = match roll {
                7 => (pick(rng, texts).to_owned(), pick(rng, texts).to_owned()),
                _ => (number(rng, true, 1), number(rng, true, 1)),
            };
            let otherwise = rng.bool().then(|| format!(" Else {}", statement(rng, depth - 1)));
            let then = statement(rng, depth - 1);
            format!("If ({left} {relation} {right}) {then}{}", otherwise.unwrap_or_default())
        }
    }
}

fn number(rng: &mut Rng, is_real: bool, depth: usize) -> String {
    let mut operand = || number(rng, is_real, depth - 1);
    let Some([left, right]) = (depth > 0).then(|| [operand(), operand()]) else {
        let integers = "i t1 1 2 3 7 10 3037000500";
        let atoms = if is_real && rng.bool() { "x y 0.5 2.0 1e200" } else { integers };
        return pick(rng, atoms).to_owned();
    };
    match rng.u8(..6) {
        0 => format!("{}{left}", pick(rng, "- +")),
        1 | 2 => left,
        3 => format!("({left} {} {right})", pick(rng, "+ - * /")),
        _ => format!("{left} {} {right}", pick(rng, "+ - * /")),
    }
}

type Outcome<T> = Result<T, &'static str>;

/// Every line of its input is `7`.
struct Evaluator<'p> {
    program: &'p Program<'p>,
    variables: Vec<Literal<'p>>,
    printed: String,
}

impl<'p> Evaluator<'p> {
    fn new(program: &'p Program<'p>) -> Self {
        let variables = program.variables().iter().map(|variable| constant(variable.ty, 0, ""));
        Self { program, variables: variables.collect(), printed: String::new() }
    }

    fn statement(&mut self, id: StatementId) -> Outcome<()> {
        let statement = &self.program[id];
        match statement.kind {
            StatementKind::Assign(target, value) => self.set(target, self.value(value)?),
            StatementKind::Input(ref targets) => {
                targets.iter().for_each(|&to| self.set(to, constant(self.program[to].ty, 7, "7")));
            }
            StatementKind::Print(ref items) => {
                for &item in items {
                    self.printed += self.value(item)?.to_string().trim_matches('"');
                }
                self.printed += "\n";
            }
            StatementKind::If(test, then, otherwise) => {
                let holds = match (self.value(test.left)?, self.value(test.right)?) {
                    (Literal::Integer(a), Literal::Integer(b)) => compare(a, test.relation, b),
                    (Literal::Real(a), Literal::Real(b)) => compare(a, test.relation, b),
                    (Literal::Text(a), Literal::Text(b)) => compare(a, test.relation, b),
                    mixed => panic!("{mixed:?}"),
                };
                let branch = if holds { Some(then) } else { otherwise };
                branch.map(|branch| self.statement(branch)).transpose()?;
            }
            _ => unreachable!(),
        }
        Ok(())
    }

    fn set(&mut self, target: ExpressionId, value: Literal<'p>) {
        let ExpressionKind::Variable(id) = self.program[target].kind else { unreachable!() };
        self.variables[id.index()] = value;
    }

    fn value(&self, id: ExpressionId) -> Outcome<Literal<'p>> {
        let integer = |wide: i128| wide.try_into().map(Literal::Integer).map_err(|_| "overflow");
        match self.program[id].kind {
            ExpressionKind::Literal(literal) => Ok(literal),
            ExpressionKind::Variable(variable) => Ok(self.variables[variable.index()]),
            ExpressionKind::Unary(operator, operand) => match (operator, self.value(operand)?) {
                (Unary::Minus, Literal::Integer(a)) => integer(-i128::from(a)),
                (Unary::Minus, Literal::Real(a)) => Ok(Literal::Real(-a)),
                (Unary::IntToReal, Literal::Integer(a)) => Ok(Literal::Real(a as f64)),
                (Unary::CharToString, text @ Literal::Text(_)) => Ok(text),
                mixed => panic!("{mixed:?}"),
            },
            ExpressionKind::Binary(operator, a, b) => match (self.value(a)?, self.value(b)?) {
                (_, Literal::Integer(0) | Literal::Real(0.0)) if operator == Arithmetic::Divide => {
                    Err("division-by-zero")
                }
                (Literal::Integer(a), Literal::Integer(b)) => {
                    integer(calculate(a.into(), operator, b.into()))
                }
                (Literal::Real(a), Literal::Real(b)) => {
                    let real = calculate(a, operator, b);
                    real.is_finite().then_some(Literal::Real(real)).ok_or("overflow")
                }
                mixed => panic!("{mixed:?}"),
            },
            _ => unreachable!(),
        }
    }
}

fn constant(ty: Option<Type>, number: u8, text: &str) -> Literal<'_> {
    match ty.unwrap() {
        Type::Integer => Literal::Integer(number.into()),
        Type::Real => Literal::Real(number.into()),
        _ => Literal::Text(text),
    }
}

fn compare<T: PartialOrd>(a: T, relation: Relation, b: T) -> bool {
    match relation {
        Relation::Less => a < b,
        Relation::AtMost => a <= b,
        Relation::Equal => a == b,
        Relation::Unequal => a != b,
        Relation::AtLeast => a >= b,
        _ => a > b,
    }
}

fn calculate<T>(a: T, operator: Arithmetic, b: T) -> T
where
    T: Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Div<Output = T>,
{
    match operator {
        Arithmetic::Add => a + b,
        Arithmetic::Subtract => a - b,
        Arithmetic::Multiply => a * b,
        _ => a / b,
    }
}
