//! Any character as text that pdflatex can set in its standard fonts, or else by its number.

/// Accented letters that LaTeX builds in every font encoding.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
                        ĀāĂăĆćČčĎĒēĚěĞğĪīıŃńŇňŌōŒœŘřŚśŞşŠšŤŪūŮůŸŹźŽž";

/// Characters, each followed by the mathematics that sets it.
const MATHEMATICS: &str = r"
    α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa
    λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi
    χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi
    Ω\Omega →\rightarrow ←\leftarrow ↔\leftrightarrow ↑\uparrow ↓\downarrow ⇒\Rightarrow
    ⇐\Leftarrow ⇔\Leftrightarrow ↦\mapsto ⟶\rightarrow ⟹\Rightarrow •\bullet ·\cdot ∘\circ
    ⋖\lessdot ⋗\gtrdot ≐\doteq ≤\leq ≥\geq ≠\neq ≡\equiv ≈\approx ×\times ÷\div ±\pm −- ∗\ast
    ¬\neg ∧\wedge ∨\vee ∀\forall ∃\exists ∈\in ∉\notin ∪\cup ∩\cap ⊂\subset ⊃\supset ⊆\subseteq
    ⊇\supseteq ∅\emptyset ∞\infty ⊢\vdash ⊣\dashv ⊤\top ⊥\bot ⊕\oplus ⊗\otimes √\surd ⟨\langle
    ⟩\rangle ‹\langle ›\rangle «\langle\!\langle »\rangle\!\rangle …\ldots ⋯\cdots ′{}' ″{}''
    ✓\checkmark ✗\times □\square ■\blacksquare ◇\diamond ▸\triangleright ▶\blacktriangleright
    ⋄\diamond ○\circ ●\bullet °{}^\circ †\dagger ␣\sqcup ⁺{}^+ ¹{}^1 ²{}^2 ³{}^3 ₀{}_0 ₁{}_1 ₂{}_2
    ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9 –\textrm{--} —\textrm{---} ‘\textrm{`} ’\textrm{'}
    “\textrm{``} ”\textrm{''}";

fn mathematics(character: char) -> Option<&'static str> {
    MATHEMATICS.split_whitespace().find_map(|entry| entry.strip_prefix(character))
}

/// `text` with box drawing in ASCII, and `<U+4E2D>` for each character that no standard font has.
pub(super) fn spelt_out(text: &str) -> String {
    let mut spelt = String::new();
    for character in text.chars() {
        match character {
            '─' | '━' | '═' => spelt.push('-'),
            '│' | '┃' => spelt.push('|'),
            '\u{2500}'..='\u{257f}' => spelt.push('+'),
            _ if character.is_ascii() || ACCENTED.contains(character) => spelt.push(character),
            _ if mathematics(character).is_some() => spelt.push(character),
            _ => spelt += &format!("<U+{:04X}>", u32::from(character)),
        }
    }
    spelt
}

/// The most typewriter characters that `character` is as wide as.
pub(super) fn width_of(character: char) -> usize {
    match character {
        _ if character.is_ascii() || ACCENTED.contains(character) => 1,
        '…' | '⋯' | '→' | '←' | '↔' | '⇒' | '⇐' | '⇔' | '↦' | '⟶' | '⟹' | '—' | '∞' => {
            3
        }
        _ => 2,
    }
}

pub(super) fn width(line: &str) -> usize {
    line.chars().map(width_of).sum()
}

/// The source for a line that has been [`spelt_out`]. It does in any font.
pub(super) fn escape(line: &str) -> String {
    escape_with(line, |code| format!("\\texttt{{\\symbol{{{code}}}}}"))
}

/// As [`escape`], where the font is already the typewriter's and every space counts.
pub(super) fn escape_spaced(line: &str) -> String {
    let escaped = escape_with(line, |code| format!("\\symbol{{{code}}}"));
    let indent = if escaped.starts_with(' ') { "\\null" } else { "" };
    format!("{indent}{}", if line.contains("  ") { escaped.replace(' ', "~") } else { escaped })
}

/// Only the typewriter font has all of ASCII in its place, so `by_code` takes a character from it.
fn escape_with(line: &str, by_code: fn(u32) -> String) -> String {
    let (mut out, mut previous) = (String::new(), None);
    for character in line.chars() {
        match character {
            '#' | '%' | '&' => out.extend(['\\', character]),
            '\\' | '{' | '}' | '$' | '_' | '^' | '~' | '<' | '>' | '|' | '"' | '`' => {
                // The empty group stops ligatures, such as `!` with a backtick.
                out += if previous.is_some() && "`<>".contains(character) { "{}" } else { "" };
                out += &by_code(character.into());
            }
            // After `\\` or `\item`, these would be read as options.
            '[' | '*' if previous.is_none() => out.extend(['{', character, '}']),
            '-' | '\'' | ',' if previous == Some(character) => out.extend(['{', '}', character]),
            _ if character.is_ascii() => out.push(character),
            _ => match mathematics(character) {
                Some(source) => out += &format!("${{{source}}}$"),
                None => out.push(character),
            },
        }
        previous = Some(character);
    }
    out
}
