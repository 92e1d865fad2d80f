//! Lossless reading keeps the same of each syntax.

use absorb_kb::syntax::{Atom, Axiom, Ontology};
use absorb_owl::manchester::Renderer;
use absorb_owl::record::{Annotation, IriId, NonLogical, Record, Value};
use absorb_owl::{LoadOptions, Loaded, WarningKind, load_bytes};

use crate::{Folder, functional, lines, lines_of, read, sample, turtle, warnings};

fn options() -> LoadOptions {
    LoadOptions { lossless: true, ..LoadOptions::default() }
}

#[track_caller]
fn read_all(text: &str) -> Loaded {
    load_bytes(text.as_bytes(), "input", &options()).unwrap_or_else(|error| panic!("{error}"))
}

/// Shows a record in a few words, with local names.
struct Show<'a>(&'a Ontology, &'a Record);

impl Show<'_> {
    fn iri(&self, id: IriId) -> &str {
        self.1.iris.name(id).rsplit(['#', '/']).next().unwrap()
    }

    fn value(&self, value: Value) -> String {
        match value {
            Value::Iri(id) => self.iri(id).to_owned(),
            Value::Anonymous(_) => "_".to_owned(),
            Value::Literal(id) => {
                let literal = self.1.literals.literal(id);
                let datatype = self.1.literals.datatypes.name(literal.datatype).rsplit('#').next().unwrap();
                format!("{:?}{}", literal.lexical, if literal.datatype.0 > 2 { datatype } else { "" })
            }
        }
    }

    fn annotations(&self, annotations: &[Annotation]) -> String {
        let show = |it: &Annotation| {
            format!(
                " [{} {}{}]",
                self.iri(it.property),
                self.value(it.value),
                self.annotations(&it.annotations)
            )
        };
        let mut shown: Vec<_> = annotations.iter().map(show).collect();
        shown.sort();
        shown.concat()
    }

    fn atom(&self, atom: &Atom) -> String {
        let names = Renderer::new(self.0);
        let predicate = match atom {
            Atom::Class(class, _) => names.class_expr(class),
            Atom::DataRange(range, _) => names.data_range(range),
            Atom::ObjectProperty(role, ..) => names.role(*role),
            Atom::DataProperty(property, ..) => format!("data{}", property.0),
            Atom::BuiltIn(iri, _) => iri.rsplit(['#', '/']).next().unwrap().to_owned(),
            Atom::SameIndividual(..) => "=".to_owned(),
            Atom::DifferentIndividuals(..) => "≠".to_owned(),
        };
        let (arguments, argument) = (atom.arguments(), |argument| names.argument(argument));
        format!("{predicate}({}) ", arguments.into_iter().map(argument).collect::<Vec<_>>().join(" "))
    }

    fn content(&self, content: &NonLogical) -> String {
        let atoms = |atoms: &[Atom]| atoms.iter().map(|atom| self.atom(atom)).collect::<String>();
        match *content {
            NonLogical::Declaration(kind, id) => format!("{kind:?} {}", self.iri(id)),
            NonLogical::AnnotationAssertion { property, subject, value } => {
                format!("{} {} {}", self.value(subject), self.iri(property), self.value(value))
            }
            NonLogical::SubAnnotationPropertyOf(sub, sup) => {
                format!("{} below {}", self.iri(sub), self.iri(sup))
            }
            NonLogical::AnnotationPropertyDomain(it, domain) => {
                format!("{} from {}", self.iri(it), self.iri(domain))
            }
            NonLogical::AnnotationPropertyRange(it, range) => {
                format!("{} to {}", self.iri(it), self.iri(range))
            }
            NonLogical::Rule(ref rule) => format!("{}-> {}", atoms(&rule.body), atoms(&rule.head).trim()),
        }
    }
}

/// The ontology's annotations and all axioms, sorted.
fn everything(loaded: &Loaded) -> Vec<String> {
    let (ontology, record) = (&loaded.ontology, loaded.record.as_ref().unwrap());
    let show = Show(ontology, record);
    let mut all: Vec<_> = record
        .statements
        .iter()
        .map(|it| show.content(&it.content) + &show.annotations(&it.annotations))
        .collect();
    let axioms = ontology.numbered_axioms().filter(|(_, axiom)| !matches!(axiom, Axiom::Rule(_)));
    all.extend(axioms.map(|(id, axiom)| {
        let annotations = record.axiom_annotations.get(&id).map_or(String::new(), |it| show.annotations(it));
        lines_of(ontology, std::slice::from_ref(axiom)).concat() + &annotations
    }));
    all.push(format!("ontology{}", show.annotations(&record.headers[0].annotations)));
    all.sort();
    all
}

#[test]
fn every_syntax_keeps_annotations_declarations_and_rules() {
    let ofn = functional(
        r#"<urn:o> <urn:o:1> Annotation(Annotation(:n "deep") rdfs:comment "top"@en)
        Declaration(Annotation(:n "new") Class(:A)) Declaration(AnnotationProperty(:n))
        Declaration(ObjectProperty(:r)) Declaration(DataProperty(:d))
        SubAnnotationPropertyOf(:n rdfs:comment) AnnotationPropertyDomain(:n :A) AnnotationPropertyRange(:n xsd:int)
        AnnotationAssertion(Annotation(Annotation(:n :B) :n "1"^^xsd:integer) rdfs:label :A "a")
        AnnotationAssertion(:n :A _:x)
        SubClassOf(Annotation(:n "one") :A ObjectSomeValuesFrom(:r :B))
        SubClassOf(Annotation(:n "two") :A ObjectSomeValuesFrom(:r :B))
        DisjointClasses(Annotation(:n "all") :A :B :C)
        DLSafeRule(Annotation(:n "rule")
            Body(ClassAtom(:A Variable(:x)) DataPropertyAtom(:d Variable(:x) Variable(:v))
                DataRangeAtom(xsd:int Variable(:v)) DifferentIndividualsAtom(Variable(:x) :a)
                BuiltInAtom(<http://www.w3.org/2003/11/swrlb#lessThan> Variable(:v) "2"^^xsd:integer))
            Head(ObjectPropertyAtom(:r Variable(:x) :a)))"#,
    );
    let ttl = turtle(
        r#"@prefix s: <http://www.w3.org/2003/11/swrl#> .
        <urn:o> a owl:Ontology ; owl:versionIRI <urn:o:1> ; rdfs:comment "top"@en .
        [] a owl:Annotation ; owl:annotatedSource <urn:o> ; owl:annotatedProperty rdfs:comment ; owl:annotatedTarget "top"@en ; :n "deep" .
        :n a owl:AnnotationProperty ; rdfs:subPropertyOf rdfs:comment ; rdfs:domain :A ; rdfs:range xsd:int .
        :r a owl:ObjectProperty . :d a owl:DatatypeProperty .
        :A a owl:Class ; rdfs:label "a" ; :n [] ; rdfs:subClassOf _:some . _:some owl:onProperty :r ; owl:someValuesFrom :B .
        [] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdf:type ; owl:annotatedTarget owl:Class ; :n "new" .
        _:label a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:label ; owl:annotatedTarget "a" ; :n 1 .
        [] a owl:Annotation ; owl:annotatedSource _:label ; owl:annotatedProperty :n ; owl:annotatedTarget 1 ; :n :B .
        [] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; :n "one" ;
           owl:annotatedTarget [ owl:onProperty :r ; owl:someValuesFrom :B ] .
        [] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; :n "two" ;
           owl:annotatedTarget [ owl:onProperty :r ; owl:someValuesFrom :B ] .
        [] a owl:AllDisjointClasses ; owl:members ( :A :B :C ) ; :n "all" .
        :x a s:Variable . :v a s:Variable .
        [] a s:Imp ; :n "rule" ;
           s:body ( [ a s:ClassAtom ; s:classPredicate :A ; s:argument1 :x ]
               [ a s:DatavaluedPropertyAtom ; s:propertyPredicate :d ; s:argument1 :x ; s:argument2 :v ]
               [ a s:DataRangeAtom ; s:dataRange xsd:int ; s:argument1 :v ]
               [ a s:DifferentIndividualsAtom ; s:argument1 :x ; s:argument2 :a ]
               [ a s:BuiltinAtom ; s:builtin <http://www.w3.org/2003/11/swrlb#lessThan> ; s:arguments ( :v 2 ) ] ) ;
           s:head ( [ a s:IndividualPropertyAtom ; s:propertyPredicate :r ; s:argument1 :x ; s:argument2 :a ] ) ."#,
    );
    let omn = r#"Prefix: : <http://t/> Ontology: <urn:o> <urn:o:1> Annotations: Annotations: n "deep" rdfs:comment "top"@en
        AnnotationProperty: n SubPropertyOf: rdfs:comment Domain: A Range: xsd:int ObjectProperty: r DataProperty: d
        Class: Annotations: n "new" A
            Annotations: Annotations: Annotations: n B n 1 rdfs:label "a", n _:x
            SubClassOf: Annotations: n "one" r some B, Annotations: n "two" r some B
        DisjointClasses: Annotations: n "all" A, B, C
        Rule: Annotations: n "rule"
            A(?x), d(?<http://t/x>, ?v), xsd:int(?v), DifferentFrom(?x, a), lessThan(?v, 2) -> r(?x, a)"#;
    let expected = [
        r#"A label "a" [n "1"integer [n B]]"#,
        "A n _",
        r#"a(?x) data2(?x ?v) xsd:int(?v) ≠(?x a) lessThan(?v 2) -> r(?x a) [n "rule"]"#,
        "AnnotationProperty n",
        r#"Class A [n "new"]"#,
        "DataProperty d",
        r#"DisjointClasses(<A> <B> <C>) [n "all"]"#,
        "ObjectProperty r",
        r#"SubClassOf(<A> ObjectSomeValuesFrom(<r> <B>)) [n "one"]"#,
        r#"SubClassOf(<A> ObjectSomeValuesFrom(<r> <B>)) [n "two"]"#,
        "n below comment",
        "n from A",
        "n to int",
        r#"ontology [comment "top@en" [n "deep"]]"#,
    ];
    let mut expected = expected.to_vec();
    expected.sort_unstable();
    for text in [&ofn, &ttl, omn] {
        let loaded = read_all(text);
        assert_eq!(everything(&loaded), expected, "{text}");
        assert_eq!(warnings(&loaded), []);
        let header = &loaded.record.unwrap().headers[0];
        assert_eq!((header.iri.as_deref(), header.version.as_deref()), (Some("urn:o"), Some("urn:o:1")));
        assert!(header.prefixes.contains(&(String::new(), "http://t/".to_owned())));
    }
}

#[test]
fn owl_xml_keeps_rules_and_annotations() {
    let text = "<Ontology xml:base='http://t/'>
        <AnnotationAssertion><Annotation><AnnotationProperty IRI='n'/><IRI>B</IRI></Annotation>
            <AnnotationProperty IRI='n'/><AnonymousIndividual nodeID='x'/><Literal>a <i>b</i></Literal></AnnotationAssertion>
        <DLSafeRule><Body><BuiltInAtom IRI='odd'><Variable IRI='x'/></BuiltInAtom></Body><Head/></DLSafeRule></Ontology>";
    assert_eq!(everything(&read_all(text)), [r#"_ n "a <i>b</i>" [n B]"#, "odd(?x) -> ", "ontology"]);
}

#[test]
fn obo_tags_become_the_annotations_of_the_owl_api() {
    let text = r#"format-version: 1.2
default-namespace: ns
subsetdef: slim "Slim"
[Term]
id: X:1
name: 5" disk {by="me"} ! hidden
alt_id: X:9
def: "A \"b\" {c}" [A:1 "x, y", B:2,3] {q="r"}
synonym: "s" EXACT abbr [A:1]
broad_synonym: "t" []
xref: Y:1 "why"
subset: slim
property_value: size "1" xsd:integer
is_a: X:2 {source="z"}
relationship: see X:3
[Typedef]
id: see
namespace: own
xref: RO:7
is_metadata_tag: true"#;
    let all = everything(&read_all(text));
    let about = |subject: &str| all.iter().filter_map(|line| line.strip_prefix(subject)).collect::<Vec<_>>();
    assert_eq!(
        about("X_1 "),
        [
            r#"IAO_0000115 "A \"b\" {c}" [hasDbXref "A:1"] [hasDbXref "B:2,3"] [q "r"]"#,
            "RO_7 X_3",
            r#"hasAlternativeId "X:9""#,
            r#"hasBroadSynonym "t""#,
            r#"hasDbXref "Y:1" [label "why"]"#,
            r#"hasExactSynonym "s" [hasDbXref "A:1"] [hasSynonymType abbr]"#,
            r#"hasOBONamespace "ns""#,
            r#"id "X:1""#,
            "inSubset slim",
            r#"label "5\" disk" [by "me"]"#,
            r#"size "1"integer"#,
        ]
    );
    assert_eq!(about("X_9 "), ["IAO_0000231 IAO_0000227", "IAO_0100001 X_1", r#"deprecated "true"boolean"#]);
    assert_eq!(
        about("RO_7 "),
        [
            r#"hasDbXref "RO:7""#,
            r#"hasOBONamespace "own""#,
            r#"id "see""#,
            r#"is_metadata_tag "true"boolean"#,
            r#"shorthand "see""#
        ]
    );
    assert_eq!(about("slim "), ["below SubsetProperty", r#"comment "Slim""#]);
    assert_eq!(about("ontology "), [r#"[default-namespace "ns"] [hasOBOFormatVersion "1.2"]"#]);
    assert!(about("SubClassOf")[0].ends_with(r#"[source "z"]"#));
}

#[test]
fn the_logic_is_the_same_and_only_lossless_reading_has_a_record() {
    for name in ["zoo.ofn", "zoo.ttl", "zoo.omn", "garden.owx", "garden.rdf", "garden.obo", "garden.jsonld"] {
        let (plain, whole) = (read(sample(name)), read_all(&sample(name)));
        assert_eq!(
            (lines(&plain.ontology), &plain.warnings),
            (lines(&whole.ontology), &whole.warnings),
            "{name}"
        );
        assert!(plain.record.is_none());
    }
}

#[test]
fn each_statement_knows_its_document() {
    let folder = Folder::with(&[
        ("main", &turtle("[] a owl:Ontology ; owl:imports <part.ofn>, <urn:more> ; :n 1 . :A a owl:Class .")),
        ("part.ofn", &functional("AnnotationAssertion(:n :A \"two\")")),
        ("more.ttl", &turtle("<urn:more> a owl:Ontology ; :n 3 . :A :n 4 .")),
    ]);
    let loaded = folder.load(&["main"], &options()).unwrap();
    let record = loaded.record.as_ref().unwrap();
    let show = Show(&loaded.ontology, record);
    let mut statements: Vec<_> =
        record.statements.iter().map(|it| (it.location.file, show.content(&it.content))).collect();
    statements.sort();
    let expected = [(0, "Class A"), (1, r#"A n "two""#), (2, r#"A n "4"integer"#)];
    assert_eq!(statements, expected.map(|(file, text)| (file, text.to_owned())));
    let headers: Vec<_> =
        record.headers.iter().map(|it| (it.imports.len(), show.annotations(&it.annotations))).collect();
    assert_eq!(
        headers,
        [(2, r#" [n "1"integer]"#.to_owned()), (0, String::new()), (0, r#" [n "3"integer]"#.to_owned())]
    );
}

#[test]
fn a_list_that_annotates_cannot_be_kept_and_is_reported() {
    let loaded = read_all(&turtle(":A a owl:Class ; rdfs:seeAlso ( :B :C ) ."));
    assert_eq!(warnings(&loaded), [(WarningKind::UnmappedTriples, 1)]);
}
