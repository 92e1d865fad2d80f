//! The kinds of ontology that are generated. Each aims at a part of the reasoner, and lists only the rules in
//! which it differs from [`COMMON`].

pub const COMMON: &str = r#"
    A = :A | :B | :C | :D | :E;
    L = 3* A | not(A);
    F = 2* L | owl:Thing;
    P = 2* :r | :s;
    R = 2* P | inv(P);
    I = :i | :j | :k;
    N = 0 | 3* 1 | 3* 2 | 3;
    C = 8* A | 3* not(A) | not(C) | 3* and(C C) | 3* or(C C) | 4* some(R C) | 4* all(R C) | 8* X;
    X = A;
    Class = 10* sub(A C) | 3* sub(C A) | 2* sub(C C) | 4* equiv(A C) | sub(and(L L) C) | sub(not(A) C)
        | disjoint(A C) | domain(R C) | sub(owl:Thing or(C C));
    Fact = 4* is(C I) | 2* is(A I) | 5* edge(P I I) | different(:i :j) | different(:i :j :k);
    D = 2* :d | :e;
    V = "0"^^xsd:integer | 2* "1"^^xsd:integer | "2"^^xsd:integer | "01"^^xsd:int | "2.0"^^xsd:decimal
        | "0.5"^^xsd:decimal | "true"^^xsd:boolean | "false"^^xsd:boolean | "a";
    Z = "0"^^xsd:integer | "1"^^xsd:integer | "2"^^xsd:integer;
    Type = xsd:integer | 2* xsd:boolean | xsd:string | xsd:decimal | xsd:nonNegativeInteger | 2* rdfs:Literal;
    Y = 6* Type | 2* done(V V) | done(V V V) | 2* dnot(Y) | dor(Y Y) | dand(Y Y)
        | 2* facet(xsd:nonNegativeInteger xsd:maxInclusive Z) | facet(xsd:decimal xsd:minExclusive Z);
    DataClass = 2* dvalue(D V) | 3* dsome(D Y) | 3* dall(D Y) | dmin(N D Y) | dmax(N D Y) | dexact(N D Y);
    Data = 2* dfunctional(D) | 2* drange(D Y) | ddomain(D C) | dsub(:e :d) | dsub(:d :e) | ddisjoint(:d :e)
        | 3* has(D I V) | hasnot(D I V);
    Role = 3* rsub(R R) | 2* transitive(P) | 2* functional(R) | symmetric(P) | inverses(:r :s) | rsub(chain(R R) R)
        | reflexive(P) | irreflexive(P) | asymmetric(P) | rdisjoint(:r :s) | requiv(:r :s) | injective(P);
    Any = 2* A | 2* min(N R C) | 3* max(N R C) | exact(N R F) | 2* one(I) | one(I I) | value(R I) | self(R);
    Key = 2* key(F list(R) list()) | 3* key(F list() list(D)) | key(F list(R) list(D)) | key(F list() list(:d :e));
"#;

pub const ALCI: &str = "
    Ontology = Class 3 7;
    A = :A | :B | :C | :D;";

pub const SHI: &str = "
    Ontology = Class 3 6 Role 1 3;
    A = :A | :B | :C | :D;
    Role = 2* transitive(P) | 2* rsub(R R) | symmetric(P);";

/// Infinite paths on which facts travel back and forth, and functional roles that merge them.
pub const BLOCKING: &str = "
    Ontology = Path 2 3 Class 2 5 Role 1 3;
    R = P | inv(P);
    Path = sub(A some(R A)) | sub(A some(R and(A C))) | sub(A and(some(R A) all(R C)));
    X = A | 2* max(1 R F) | all(R all(R L)) | some(R some(R L)) | min(2 R F);
    Role = 4* functional(R) | 3* rsub(R R) | rsub(R :t) transitive(:t) sub(A all(:t C));";

/// Cycles of existential restrictions with choices on the way, so that nodes are reused and cached.
pub const CYCLES: &str = "
    Ontology = Path 4 7 Class 2 5;
    A = :A | :B | :C | :D | :E | :F | :G;
    R = 7* P | inv(P);
    Path = 3* sub(A some(R A)) | 2* sub(A or(some(R A) C)) | sub(A and(some(R L) some(R L))) | sub(A all(R or(L L)))
        | disjoint(A all(R L));";

/// Bounds on the neighbours of a nominal, which the elements of a whole tree point to.
pub const NOMINALS: &str = "
    Ontology = Hub 1 2 Class 2 5 Fact 0 3 Role 0 1;
    X = Any;
    Hub = sub(F value(:r :i)) is(max(N inv(:r) F) :i) | sub(A some(R one(I))) is(max(N R F) I)
        | sub(A some(R A)) sub(A value(P I)) injective(P) | sub(A one(I I)) sub(A min(N R A));";

pub const CHAINS: &str = "
    Ontology = Role 2 4 Class 3 6 Fact 0 3;
    P = :r | :s | :t;
    X = A | some(R some(R A)) | 2* all(R L) | some(R some(R some(R A))) | value(R I);
    Role = 4* rsub(chain(R R) R) | rsub(chain(:r R) :r) | rsub(chain(R :s) :s) | rsub(chain(R R R) R)
        | 2* transitive(P) | 2* rsub(R R) | symmetric(P) | inverses(P P) | reflexive(P);";

/// Individuals with choices, which classes reach through nominals.
pub const ABOX: &str = "
    Ontology = Class 3 6 Fact 4 9 Role 0 2;
    I = :i | :j | :k | :l;
    X = 2* A | 3* value(R I) | one(I) | one(I I) | some(R and(one(I) C)) | max(1 R F);
    Fact = 4* is(or(C C) I) | 2* is(C I) | is(A I) | 7* edge(P I I) | is(all(R or(L L)) I) | different(:i :j)
        | same(:k :l) | noedge(P I I) | edge(P I _:x) is(C _:x);
    Role = 2* functional(R) | transitive(P) | rsub(R R) | symmetric(P);";

pub const COUNTING: &str = "
    Ontology = Count 2 4 Class 1 4 Role 0 3 Fact 0 2;
    P = 3* :r | :s | :t;
    R = 4* P | inv(P);
    N = 1 | 2 | 3* 3 | 2* 4 | 2* 5 | 6 | 7 | 8 | 10 | 12;
    G = 4* F | or(L L) | and(L L) | some(R L) | all(R L);
    X = A | 3* min(N R G) | 3* max(N R G) | exact(N R G) | max(1 R F);
    Count = sub(A and(min(N R G) min(N R G) max(N R F))) | sub(A and(min(N R F) max(N R G) max(N R G)))
        | equiv(A min(N R G)) | equiv(A max(N R G)) | sub(A X);
    Role = 3* rsub(:s :r) | 3* rsub(:t :r) | rsub(R R) | rdisjoint(:s :t) | functional(inv(P)) | disjoint(A A);";

pub const LOOPS: &str = "
    Ontology = Class 3 6 Role 1 4 Fact 0 3;
    P = 2* :r | 2* :s | :t;
    X = A | 4* self(R) | 2* not(self(R)) | 2* max(1 R F) | min(2 R F) | one(I);
    Role = 2* reflexive(P) | irreflexive(P) | 2* asymmetric(P) | 2* rdisjoint(R R) | 4* rsub(R R) | functional(R)
        | symmetric(P) | rsub(chain(R R) :t);";

pub const KEYS: &str = "
    Ontology = Key 1 2 Class 1 4 Fact 3 7 Data 1 4;
    I = :i | :j | :k | :l;
    X = A | 3* DataClass | value(R I) | one(I I);
    Fact = 3* is(A I) | 2* is(C I) | 4* edge(P I I) | 3* has(D I V) | 3* is(dsome(D Y) I) | different(:i :j)
        | different(:i :j :k) | edge(P I _:x) | sub(F dsome(D xsd:boolean));";

pub const DATA: &str = "
    Ontology = Class 3 7 Data 1 4 Fact 0 2;
    C = 5* A | not(C) | 3* and(C C) | 2* or(C C) | some(R C) | all(R C) | 12* DataClass;";

/// No choices, so the saturation does all or most of the work.
pub const HORN: &str = "
    Ontology = Class 6 14 Role 1 4 Fact 0 4;
    A = :A | :B | :C | :D | :E | :F | :G;
    Body = 6* A | 2* and(Body Body) | 4* some(R Body) | some(R owl:Thing);
    C = 8* A | 2* and(C C) | 10* some(R C) | 4* all(R C) | 2* max(1 R A) | not(A) | value(R I);
    Class = 8* sub(A C) | 4* sub(Body C) | 3* equiv(A Body) | domain(R A);
    Role = 5* functional(R) | 4* rsub(R R) | transitive(P) | rsub(chain(R R) :t) sub(some(:t A) A);";

/// Horn too, with few names and many functional roles above one another, so that merges cause merges.
pub const MERGES: &str = "
    Ontology = Class 4 8 Role 3 6 Fact 0 2;
    A = :A | :B | :C | :D;
    P = :r | :s | :t;
    R = P | inv(P);
    C = 4* A | and(C C) | 8* some(R C) | 2* all(R C) | max(1 R F);
    F = A | owl:Thing;
    Class = 6* sub(A some(R C)) | 2* sub(F C) | sub(and(A A) A) | equiv(A some(R A));
    Role = functional(R) | rsub(R R);";

/// Many general axioms over few names, so that the planner must choose between readings.
pub const READINGS: &str = "
    Ontology = Class 4 9 Fact 0 2;
    L = A | not(A);
    X = 3* A | one(I) | min(2 R L) | max(1 R L) | value(R I);
    Class = 3* sub(L C) | 3* sub(and(L L) C) | sub(and(L L L) C) | 3* equiv(A C) | 2* sub(some(R L) C)
        | sub(and(L some(R and(L L))) C) | sub(all(R L) L) | equiv(A L) | partition(A L C) | sub(C C);";

/// Everything at once.
pub const SROIQ: &str = "
    Ontology = Class 3 7 Role 0 3 Fact 0 4 Data 0 1;
    X = 12* Any | 2* DataClass | some(owl:topObjectProperty C) | all(owl:topObjectProperty C)
        | all(owl:bottomObjectProperty C);";

/// Everything at once in a domain of at most four elements, where the small-model search is complete.
pub const CLOSED: &str = "
    Ontology = Domain 1 1 Class 2 6 Role 0 3 Fact 0 4 Data 0 2 Extra 0 1;
    Domain = sub(owl:Thing Elements) drange(:d done(V V V)) drange(:e done(V V));
    Elements = one(:i :j :k) | one(:i :j :k :l) | one(:j :k :l :m);
    X = 6* Any | DataClass;
    Extra = Key | noedge(R I I) | same(:i :j) | rsub(chain(R R) :t) sub(A all(:t C)) | is(all(owl:topObjectProperty C) I);";

// In the families below, two shortcuts meet.

/// Classes that reach individuals through nominals which only assertions mention, or only complements do.
pub const ASSERTED_NOMINALS: &str = "
    Ontology = Reach 1 1 Choice 1 2 Class 0 3;
    I = :i | :j | :k;
    M = A; Q = A; Other = I; Down = R;
    C = 4* A | not(A) | some(R A) | all(R L) | or(A A);
    Reach = sub(A some($Down $M)) sub($M value($P $I)) is(all(inv($P) Named) $I) is($M $Other) sub(some($Down $A) A)
        | sub($A or($Part L)) sub($A some($Down F)) disjoint($M $Q) is(not($Part) I);
    Named = 3* one($Other) | and(one($Other) L) | or(one($Other) one(I));
    Part = and(all(R not(one(I))) all($Down $M) all($Down $Q)) | and(not(value(R I)) all($Down and($M $Q)))
        | and(all(R all(R not(one(I)))) all($Down $M) all($Down $Q));
    Choice = 3* is(or($Left $Right) $Other) sub(or($Left $Right) $A) | is(or(C C) I) | edge(P I I);
    Left = A; Right = A;";

/// Nodes with one filler under different roles, of which only some have a range, and which cannot be borrowed.
pub const RANGES_WITH_BLOCKING: &str = "
    Ontology = Tree 1 1 Range 1 2 Class 0 1 Role 0 1;
    Tree = is(and(Branch Branch Branch) :i) sub(:C Wide) | sub(:A and(Branch Branch Branch)) sub(:C Wide);
    Branch = some(:u some(P :C)) | some(:u and(L some(P :C)));
    P = :r | :s;
    L = :B | not(:B) | :D;
    Wide = or(min(2 :v owl:Thing) min(2 :w owl:Thing)) | and(some(:v :C) max(1 :v)) | or(min(2 :v L) min(2 :w L));
    Range = range($P Effect) | range($P some(:t Effect)) functional(:t)
        | range($P some(:t or(and(min(2 :v owl:Thing) Back) and(min(2 :w owl:Thing) Back)))) functional(:t);
    Effect = or(some(:v L) some(:w L)) | or(L all(inv(P) L)) | and(L max(1 :v));
    Back = all(inv(:t) all(inv($P) $L));";

/// Individuals that are merged only once choices have been made, some of them for certain.
pub const MERGES_AFTER_CHOICES: &str = "
    Ontology = Merge 1 3 Cover 1 2 Class 0 3 Fact 1 4;
    I = :i | :j | :k | :l;
    X = A | one(I) | max(1 R F);
    Merge = is(or(one(I) C) I) | is(or(max(1 $P) L) $I) edge($P $I I) edge($P $I I) | is(max(2 $P) $I) edge($P $I I)
        | is(some(:t or(all(inv(:t) one(I)) and(A not(A)))) I) | is(some($P one(I I)) I) functional(R);
    Cover = sub(A or($Left $Right)) sub(or($Left $Right) A) | is(or(A A) I);
    Left = A; Right = A;";

/// Duplicate records whose classes follow by cases. Some values are known only by cases too.
pub const KEYS_WITH_COVERINGS: &str = r#"
    Ontology = Key 1 1 Record 2 4 Cover 1 2 Class 0 2;
    I = :i | :j | :k | :l;
    V = "1"^^xsd:integer | "a";
    Key = key($A list() list(:d)) | key($A list(:r) list()) | key($A list(:r) list(:d));
    Record = 4* is(and($A dvalue(:d $V) value(:r :m)) I) | is(and($A dvalue(:d V)) I) | is(or($A L) I) has(:d I V)
        | 4* is(and(or(and($A B) and($A not(B))) dvalue(:d $V) value(:r :m)) I)
        | is(and($A dsome(:d done($V $V)) value(:r :m)) I) | is(and($A dsome(:d xsd:boolean)) I);
    B = A;
    Cover = 3* sub($A or($Left $Right)) sub(or($Left $Right) A) | partition($A A A) | is(or(A A) I);
    Left = A; Right = A;"#;

/// Endless paths whose elements all point at a nominal that bounds them, with reasons to merge and not to.
pub const NN_RULE_WITH_CYCLES: &str = "
    Ontology = Path 1 1 Twist 1 3 Class 0 1;
    N = 1 | 2 | 3 | 4 | 5;
    Path = sub(:A and(value(:r :i) some(:s :A))) is(max(N inv(:r) Counted) :i) is(:A :j);
    Counted = 3* owl:Thing | :A | L;
    S = :s | inv(:s);
    Twist = 3* irreflexive(:s) | asymmetric(:s) | functional(S) | sub(:A all(S all(S one(:k)))) | sub(:A some(:t :A))
        | sub(L all(:s L)) | sub(:A or(L all(S L))) | sub(:A max(2 S)) | sub(:A not(self(:s)));";

/// Choices below and above definitions whose markers travel both ways, so that the saturation guesses and leaves
/// markers out of cores.
pub const GUESSES_WITH_MARKERS: &str = "
    Ontology = Class 5 9 Role 0 3;
    A = :A | :B | :C | :D | :E | :F;
    R = 2* P | inv(P);
    Body = 4* A | 3* some(R Body) | 2* and(A some(R A)) | and(some(R A) some(R A));
    C = 5* A | not(A) | 4* some(R C) | 3* all(R C) | 3* or(C C) | and(C C);
    Class = 6* sub(A C) | 3* sub(A some(R A)) | 3* equiv(A Body) | 2* sub(Body C) | disjoint(A A);
    Role = 2* functional(R) | 2* rsub(R R) | transitive(P) | rsub(chain(R R) :t) sub(some(:t A) A);";

/// Exact cardinalities on classes, their subclasses and their unions, so that one successor meets several.
pub const COUNTED_SUBCLASSES: &str = "
    Ontology = Count 3 5 Tree 2 4 Fact 0 2;
    K = :C | :D | :E | :F;
    G = 5* K | or(K K) | owl:Thing;
    R = 5* :r | :s | inv(:r);
    X = 2* exact(N R G) | min(N R G) | max(N R G) | some(R G);
    Count = 3* sub(Whole X) | sub(Whole and(X X)) | 2* equiv(Whole X) | sub(K X);
    Whole = :A | :B | :G;
    Tree = 3* sub(K K) | 2* disjoint(K K) | equiv(K or(K K)) | sub(Whole Whole) | rsub(:s :r);";

/// Candidates for an ontology of 30 to 200 axioms, of which those are kept that a planted model satisfies.
pub const PLANTED: &str = "
    Ontology = Role 10 20 Any 900 900;
    Any = 12* Class | Fact;
    A = :A | :B | :C | :D | :E | :F | :G | :H | :I | :J | :K | :L | :M | :N | :O | :P | :Q | :R | :S | :T;
    P = :r | :s | :t | :u;
    I = :i | :j | :k | :l | :m;
    X = 8* A | min(2 R F) | max(1 R F) | max(2 R L) | value(R I) | one(I I) | self(R);
    Class = 10* sub(A C) | 3* sub(and(A A) C) | 3* sub(some(R A) C) | 2* sub(C A) | disjoint(A A) | domain(R C);
    Role = rsub(R R) | transitive(P) | 2* functional(R) | irreflexive(P) | asymmetric(P) | rdisjoint(R R)
        | rsub(chain(R R) R);";

/// Small puzzles: individuals with successors from an enumeration, tied together by differences and clues. Their
/// clashes span nodes, and one search meets many.
pub const PUZZLES: &str = "
    Ontology = Board 1 1 Clue 2 5 Cell 0 2;
    I = :i | :j | :k;
    W = :l | :m | :n;
    P = :r | :s;
    Board = equiv(:A one(:i :j :k)) different(:i :j :k) different(:l :m :n) functional(:r) injective(:r)
        functional(:s) injective(:s) sub(:A and(some(:r one(:l :m :n)) some(:s one(:l :m :n))))
        edge(:t :i :j) edge(:t :j :k)
        equiv(:B value(:r :l)) equiv(:C value(:s :m)) Next;
    Next = functional(:t) is(max(0 :t) :k) | is(max(1 :t) :i) is(max(2 :t) :j) | symmetric(:t) sub(:A max(2 :t));
    Has = 3* value(P W) | some(P one(W W)) | not(value(P W)) | some(P :D);
    Clue = 3* sub(value(P W) Has) | 2* sub(value(P W) some(:t Has)) | equiv(value(:r W) value(:s W)) | is(or(Has Has) I)
        | sub(Has all(:t Has));
    Cell = is(one(W W) :o) different(:o W) | is(one(:l :m :n) :p) different(:o :p) | is(or(:D :E) W) | edge(P I :o);";
