//! The LR(0) automaton: the canonical collection of item sets.
//!
//! A state is known by its *kernel*, the items whose dot has just moved. From each state, moving
//! the dot over a symbol in every item that allows it gives the kernel of another. States are
//! numbered breadth first, and symbols are taken in the order in which they appear after a dot,
//! which is the textbook's numbering. The cost is the total size of all the closures.

use fixedbitset::FixedBitSet;
use parselab_grammar::{Grammar, ProductionId, Symbol, TerminalId};
use parselab_lexer::{Limit, LimitError, define_id};
use rustc_hash::FxHashMap;

use crate::item::{Item, closure};

const STATES: Limit =
    Limit::new("LR(0) states", 100_000, "split the grammar, or try `--parser ll1`");
pub(crate) const ITEMS: Limit = Limit::new(
    "items in all LR states together",
    30_000_000,
    "split the grammar, or take `--parser lalr` in place of `lr1`",
);

define_id! {
    /// A state of an [`Automaton`].
    pub struct StateId;
}

impl StateId {
    /// The state in which every parse begins.
    pub const START: Self = Self::new(0);
}

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    /// In the order in which the items were first reached.
    pub(crate) kernel: Vec<Item>,
    /// Sorted by symbol.
    pub(crate) transitions: Vec<(Symbol, StateId)>,
    /// The productions of the complete items, in file order.
    pub(crate) reductions: Vec<ProductionId>,
}

/// Item sets and the transitions between them. An [`LrTable`](crate::LrTable) holds one.
///
/// ```
/// use parselab_grammar::Grammar;
/// use parselab_lr::{LrMethod, LrTable, StateId};
///
/// let grammar = Grammar::parse("E -> B B\nB -> c B | d")?;
/// let table = LrTable::new(&grammar, LrMethod::Lr0)?;
/// assert_eq!(table.automaton().states().len(), 7);
/// assert_eq!(table.automaton().items(StateId::START).len(), 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Automaton {
    pub(crate) grammar: Grammar,
    pub(crate) states: Vec<State>,
}

impl Automaton {
    pub(crate) fn lr0(grammar: &Grammar) -> Result<Self, LimitError> {
        let mut collection = Collection::new(grammar);
        let mut successors = Successors::new(grammar);
        let (mut current, mut items_seen) = (0, 0);
        while let Some(state) = collection.states.get(current) {
            let items = closure(grammar, &state.kernel);
            let mut reductions = Vec::new();
            for &item in &items {
                match item.next(grammar) {
                    Some(symbol) => successors.add(symbol, item.advanced()),
                    None => reductions.extend(item.production()),
                }
            }
            reductions.sort();
            collection.states[current].transitions = successors.drain(&mut collection);
            collection.states[current].reductions = reductions;
            (current, items_seen) = (current + 1, items_seen + items.len());
            STATES.check(collection.states.len())?;
            ITEMS.check(items_seen)?;
        }
        Ok(Self { grammar: grammar.clone(), states: collection.states })
    }

    /// The grammar whose items these are.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The states, in order.
    pub fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// The items that define `state`.
    pub fn kernel(&self, state: StateId) -> &[Item] {
        &self.states[state.index()].kernel
    }

    /// The kernel of `state`, followed by the rest of its closure.
    pub fn items(&self, state: StateId) -> Vec<Item> {
        closure(&self.grammar, self.kernel(state))
    }

    /// The ways out of `state`: on terminals first, then on nonterminals.
    pub fn transitions(&self, state: StateId) -> &[(Symbol, StateId)] {
        &self.states[state.index()].transitions
    }

    /// The state that `symbol` leads to from `state`.
    #[inline]
    pub fn goto(&self, state: StateId, symbol: impl Into<Symbol>) -> Option<StateId> {
        let (transitions, symbol) = (self.transitions(state), symbol.into());
        let found = transitions.binary_search_by_key(&symbol, |&(symbol, _)| symbol);
        found.ok().map(|at| transitions[at].1)
    }
}

/// The states found so far.
struct Collection {
    states: Vec<State>,
    by_sorted_kernel: FxHashMap<Vec<Item>, StateId>,
    sorted: Vec<Item>,
}

impl Collection {
    fn new(grammar: &Grammar) -> Self {
        let states = Vec::with_capacity(2 * grammar.productions().len());
        let mut collection =
            Self { states, by_sorted_kernel: FxHashMap::default(), sorted: Vec::new() };
        collection.state_of(&[Item::START]);
        collection
    }

    /// The state with this kernel, made now if it is new.
    fn state_of(&mut self, kernel: &[Item]) -> StateId {
        kernel.clone_into(&mut self.sorted);
        self.sorted.sort_unstable();
        self.by_sorted_kernel.get(&self.sorted).copied().unwrap_or_else(|| {
            let state = StateId::new(self.states.len());
            self.states.push(State { kernel: kernel.to_vec(), ..State::default() });
            self.by_sorted_kernel.insert(self.sorted.clone(), state);
            state
        })
    }
}

/// The kernels that follow one state, gathered by symbol in buffers that every state reuses.
struct Successors {
    terminals: usize,
    /// One for each [`column`].
    slots: Vec<Slot>,
    /// The columns with a kernel, in the order in which they were met.
    met: Vec<usize>,
    /// The same columns as a set, which lists them in order with no sorting.
    columns: FixedBitSet,
}

struct Slot {
    symbol: Symbol,
    kernel: Vec<Item>,
    /// Where the symbol last led. It usually leads there again, which saves a search.
    target: StateId,
}

impl Successors {
    fn new(grammar: &Grammar) -> Self {
        let terminals = grammar.terminal_count();
        let slots = (0..terminals)
            .map(|index| Symbol::from(TerminalId::new(index)))
            .chain(grammar.nonterminals().map(Symbol::from))
            .map(|symbol| Slot { symbol, kernel: Vec::new(), target: StateId::START });
        let columns = FixedBitSet::with_capacity(terminals + grammar.nonterminals().len());
        Self { terminals, slots: slots.collect(), met: Vec::new(), columns }
    }

    fn add(&mut self, symbol: Symbol, item: Item) {
        let column = column(symbol, self.terminals);
        if !self.columns.put(column) {
            self.met.push(column);
        }
        self.slots[column].kernel.push(item);
    }

    /// Finds each kernel's state, in order, and gives the transitions sorted by symbol.
    fn drain(&mut self, collection: &mut Collection) -> Vec<(Symbol, StateId)> {
        let mut transitions = Vec::with_capacity(self.met.len());
        for column in self.met.drain(..) {
            let Slot { kernel, target, .. } = &mut self.slots[column];
            if collection.states[target.index()].kernel != *kernel {
                *target = collection.state_of(kernel);
            }
            kernel.clear();
        }
        let slots = self.columns.ones().map(|column| &self.slots[column]);
        transitions.extend(slots.map(|slot| (slot.symbol, slot.target)));
        self.columns.clear();
        transitions
    }
}

/// The place of `symbol` in a row that has all the `terminals` and then the nonterminals.
#[inline]
pub(crate) fn column(symbol: Symbol, terminals: usize) -> usize {
    match symbol {
        Symbol::Terminal(terminal) => terminal.index(),
        Symbol::Nonterminal(nonterminal) => terminals + nonterminal.index(),
    }
}
