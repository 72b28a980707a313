using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace MetaFFI.Idl.Dotnet.Tests.Judges;

/// <summary>Roslyn judges the tags for generics, nullability, protected members, attributes and comments.</summary>
public sealed class RoslynTagTests
{
    private const string Whole = "protected=true,attributes=true";

    private static readonly SymbolDisplayFormat Marked = RoslynView.AliasFormat
        .AddMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    private static readonly SymbolDisplayFormat Constrained = Marked.AddGenericsOptions(SymbolDisplayGenericsOptions.IncludeTypeConstraints);

    public static TheoryData<string> Judged => ["CSharp", "Newtonsoft", "CoreLib"];

    [Theory]
    [MemberData(nameof(Judged))]
    public void Variance_and_constraints_are_the_compilers(string sample)
    {
        ILookup<string, Dictionary<string, string>> tags = TagsById(Extract.Sample(sample, Whole));
        ISymbol[] generics = [.. SymbolsOf(sample).Where(symbol => symbol is INamedTypeSymbol { Arity: > 0 } or IMethodSymbol { Arity: > 0 })];
        var wrong = new List<string>();
        foreach (ISymbol symbol in generics)
        {
            IEnumerable<ITypeParameterSymbol> own = (symbol as INamedTypeSymbol)?.TypeParameters ?? ((IMethodSymbol)symbol).TypeParameters;
            IEnumerable<string> variances = own.Where(each => each.Variance != VarianceKind.None).Select(each => $"{each.Variance.ToString().ToLowerInvariant()} {each.Name}");
            string expected = string.Join(';', [.. variances, .. symbol.ToDisplayString(Constrained).Split(" where ").Skip(1)]);

            // A nested type repeats the parameters of the types around it.
            Dictionary<string, string> ours = tags[symbol.GetDocumentationCommentId()!].First();
            IEnumerable<string> Listed(string tag, Index name) =>
                ours.GetValueOrDefault(tag, "").Split(';').Where(item => own.Any(each => each.Name == item.Split(' ')[name]));
            string actual = string.Join(';', [.. Listed("variance", ^1), .. Listed("constraints", 0)]);
            wrong.AddRange(actual == expected ? [] : [$"{symbol}: '{actual}' is not '{expected}'"]);
        }

        generics.Should().NotBeEmpty();
        wrong.Should().BeEmpty();
    }

    [Theory]
    [MemberData(nameof(Judged))]
    public void Nullability_inside_type_arguments_and_arrays_is_the_compilers(string sample)
    {
        IdlJson idl = Extract.Sample(sample, Whole);
        ILookup<string?, ArgumentJson> values = idl.Callables.SelectMany(function => function.Arguments.Select(value => (function.Tags, Value: value)))
            .Concat(idl.Classes.SelectMany(@class => @class.Fields).Select(field => (field.Tags, Value: (ArgumentJson)field)))
            .ToLookup(each => each.Tags.GetValueOrDefault("doc_id"), each => each.Value);
        var wrong = new List<string>();
        foreach (ISymbol symbol in SymbolsOf(sample))
        {
            IEnumerable<ITypeSymbol> types = symbol switch
            {
                IMethodSymbol method => method.Parameters.Select(each => each.Type).Append(method.ReturnType),
                IPropertySymbol property => property.Parameters.Select(each => each.Type).Append(property.Type),
                IFieldSymbol field => [field.Type],
                IEventSymbol @event => [@event.Type],
                _ => [],
            };
            HashSet<string> expected = [.. types.Select(InnerMarks).OfType<string>()];
            HashSet<string> actual = [.. values[symbol.GetDocumentationCommentId()].Select(each => each.Tags.GetValueOrDefault("nullable_alias")).OfType<string>()];
            wrong.AddRange(actual.SetEquals(expected) ? [] : [$"{symbol}: '{string.Join(" and ", actual)}' is not '{string.Join(" and ", expected)}'"]);
        }

        wrong.Should().BeEmpty();

        static string? InnerMarks(ITypeSymbol type)
        {
            string marked = (type.IsValueType ? type : type.WithNullableAnnotation(NullableAnnotation.NotAnnotated)).ToDisplayString(Marked);
            return marked == RoslynView.AliasOf(type) ? null : type.ToDisplayString(Marked);
        }
    }

    [Theory]
    [MemberData(nameof(Judged))]
    public void The_option_protected_adds_what_a_subclass_sees_and_moves_no_name(string sample)
    {
        IdlJson whole = Extract.Sample(sample, Whole);
        HashSet<string?> expected = [.. SymbolsOf(sample).Select(symbol => symbol.GetDocumentationCommentId())];
        expected.Should().HaveCountGreaterThan(TagsById(Extract.Sample(sample)).Count);
        string[] actual = [.. TagsById(whole).Select(group => group.Key)];
        expected.Except(actual).Should().BeEmpty("none may be missing");
        actual.Except(expected).Should().BeEmpty("none may be extra");

        static IEnumerable<(string, int, string)> NamesIn(IdlJson idl) => idl.Callables.Select(each => (each.Name, each.OverloadIndex, each.Path));
        NamesIn(Extract.Sample(sample)).Except(NamesIn(whole)).Should().BeEmpty();
    }

    [Theory]
    [InlineData("[A]")]
    [InlineData("[A(1), A(1U), A(-1L), A(1UL), A((byte)1), A((sbyte)-1), A((short)-2), A((ushort)2), A(true), A('\\n')]")]
    [InlineData("[A(1F), A(1.0), A(1e300), A(-0.0), A(double.NaN), A(float.NegativeInfinity), A(long.MinValue), A(int.MinValue)]")]
    [InlineData("[A(\"a\\\"]\\n[b\\\\\"), A(\"\"), A((string)null), A(Named = 3, Text = \"é\")]")]
    [InlineData("[A(typeof(int)), A(typeof(System.Collections.Generic.Dictionary<,>)), A(typeof(A.Inner<string[]>)), A(typeof(int?[,]))]")]
    [InlineData("[A(E.One), A((E)(-5)), A(System.AttributeTargets.Class | System.AttributeTargets.Enum), A(Kind = E.One)]")]
    [InlineData("[A(new[] { 1, 2 }), A(new string[] { }), A(new object[] { 1, \"a\", null, new[] { E.One } }), A(Items = null)]")]
    [InlineData("[G<int>(1), G<E>(E.One)]")]
    public void The_text_of_an_attribute_compiles_to_the_same_attribute(string attributes)
    {
        const string Declarations = """
            [System.AttributeUsage(System.AttributeTargets.All, AllowMultiple = true)] public class A : System.Attribute
            {
                public A() { } public A(object value) { } public A(long value) { } public A(string value) { }
                public object Named; public E Kind; public int[] Items; public string Text { get; set; } public class Inner<T> { }
            }
            [System.AttributeUsage(System.AttributeTargets.All, AllowMultiple = true)] public class G<T>(T value) : System.Attribute { }
            public enum E : long { One = 1 }
            """;
        static string Source(string text) => $"{Declarations} {text} public class C {{ {text} public int F; {text} public void M({text} int a) {{ }} }}";
        static IEnumerable<string> Bound(string text) =>
            from attribute in Compiler.Create(Source(text)).GetTypeByMetadataName("C")!.GetAttributes()
            select $"{attribute} by {attribute.AttributeConstructor} of {string.Join(", ", attribute.ConstructorArguments.Select(each => each.Type))}";

        ClassJson @class = Extract.From(Compiler.Compile(Source(attributes)), "attributes=true")["C"];
        string ours = @class.Tags["attributes"];
        Bound(ours).Should().Equal(Bound(attributes), ours);
        new[] { @class.Field("F").Tags, @class.Method("M").Tags, @class.Method("M").Parameter("a").Tags }.Should().OnlyContain(tags => tags["attributes"] == ours);
    }

    [Fact]
    public void An_attribute_whose_enum_is_in_a_missing_assembly_keeps_its_name()
    {
        MetadataReference missing = MetadataReference.CreateFromImage(Compiler.Compile("public enum E : long { One }", "Missing"));
        byte[] library = Compiler.Compile("public class A(E e, int n) : System.Attribute { } [A(E.One, 2)] public class C { }", references: missing);
        Extract.From(library, "attributes=true")["C"].Tags["attributes"].Should().Be("[A(...)]");
        Extract.From(library)["C"].Tags.Should().NotContainKey("attributes");
    }

    [Theory]
    [MemberData(nameof(Judged))]
    public void Every_attribute_is_listed_but_those_that_the_docs_call_interpreted(string sample)
    {
        string docs = File.ReadAllText(Path.Join(Places.Root, "docs/mapping.md"));
        ILookup<string, Dictionary<string, string>> tags = TagsById(Extract.Sample(sample, Whole));
        var left = new HashSet<string>();
        foreach (ISymbol symbol in SymbolsOf(sample).Where(symbol => symbol is INamedTypeSymbol or IMethodSymbol or IFieldSymbol))
        {
            string[] ours = tags[symbol.GetDocumentationCommentId()!].First().GetValueOrDefault("attributes")?.Split('\n') ?? [];
            string[] names = [.. ours.Select(line => line[1..^1].Split('(')[0])];
            string[] theirs = [.. symbol.GetAttributes().Select(each => RoslynView.AliasOf(each.AttributeClass!))];
            names.Should().Equal(theirs.Where(names.Contains), "on {0}", symbol);
            left.UnionWith(theirs.Except(names).Select(name => name.Split('.')[^1].Replace("Attribute", "", StringComparison.Ordinal)));
        }

        left.Where(name => !docs.Contains($"`{name}`", StringComparison.Ordinal)).Should().BeEmpty();
    }

    [Fact]
    public void Exceptions_type_parameters_and_examples_come_from_the_comments_that_the_compiler_writes()
    {
        const string Source = """
            /// <summary>A box.</summary><typeparam name="T">What it holds.</typeparam><example>Fill it.</example>
            public class Box<T>
            {
                /// <summary>Opens it.</summary><typeparam name="K">A key to <typeparamref name="T"/>.</typeparam>
                /// <exception cref="System.IO.IOException">It is
                /// stuck.</exception><exception cref="System.ArgumentException"><paramref name="key"/> is wrong.</exception>
                public virtual void Open<K>(K key) { }
            }
            public class Crate : Box<int> { /** <inheritdoc/> */ public override void Open<K>(K key) { } }
            """;
        using var folder = new ScratchFolder();
        Compiler.Create(Source).Emit(folder["Library.dll"], xmlDocPath: folder["Library.xml"]).Success.Should().BeTrue();
        IdlJson idl = Extract.From(folder["Library.dll"]);
        ClassJson box = idl.Classes.First();
        (box.Tags["type_parameter_comments"], box.Tags["example"]).Should().Be(("T: What it holds.", "Fill it."));
        box.Methods[0].Tags["type_parameter_comments"].Should().Be("K: A key to T.");
        idl.Classes.Select(each => each.Methods[0].Tags["exceptions"]).Should()
            .AllBe("System.IO.IOException: It is stuck.\nSystem.ArgumentException: key is wrong.");
    }

    [Theory]
    [InlineData("exception", "exceptions")]
    [InlineData("typeparam", "type_parameter_comments")]
    [InlineData("example", "example")]
    public void Each_such_comment_of_a_real_library_is_there(string element, string tag)
    {
        ILookup<string, Dictionary<string, string>> tags = TagsById(Extract.Sample("Newtonsoft"));
        string[] documented = [.. XDocument.Load(Path.ChangeExtension(Places.Newtonsoft, "xml")).Descendants("member")
            .Where(member => member.Elements(element).Any(each => each.Value.Trim() != "")).Select(member => (string)member.Attribute("name")!).Where(tags.Contains)];
        documented.Should().NotBeEmpty().And.OnlyContain(id => tags[id].Any(each => each.ContainsKey(tag)));
    }

    private static IEnumerable<ISymbol> SymbolsOf(string sample) => RoslynView.PublicSymbolsOf(Samples.PathOf(sample), withProtected: true);

    private static ILookup<string, Dictionary<string, string>> TagsById(IdlJson idl) =>
        idl.Classes.SelectMany(@class => @class.Fields.Select(each => each.Tags).Prepend(@class.Tags)).Concat(idl.Callables.Select(each => each.Tags))
            .Where(tags => tags.ContainsKey("doc_id")).ToLookup(tags => tags["doc_id"]);
}
