using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace MetaFFI.Idl.Dotnet.Tests.Documentation;

public sealed partial class CommentTests
{
    private static readonly IdlJson Idl = Extract.Fixtures;

    [Fact]
    public void Markup_becomes_readable_text() => Idl["Documented"].Comment.Should().Be("""
        Reads a List with Calculator.Add, or gives null if a < b.

        First paragraph, with its own words.

        See the guide (https://example.org/a).

        if (ready)
            Go();

        - Fast: No waiting.
        - Small.
        1. Één
        2. Deux
        """);

    [Fact]
    public void Each_part_goes_on_its_own_entity()
    {
        ClassJson documented = Idl["Documented"];
        FunctionJson divide = documented.Method("Divide");
        divide.Arguments.Select(argument => argument.Comment).Prepend(divide.Comment).Should().Equal("Divides value as a T.", "", "The number, on two lines.", "The quotient.", "What is left.");
        (documented.Constructors[0].Comment, documented.Method("add_Changed").Comment).Should().Be(("Makes one.", "Tells of a change."));
        (documented.Method("get_Item").Comment, documented.Method("get_Item").Parameter("index").Comment).Should().Be(("One item.", "Where it is."));
        (documented.Field("Size").Comment, documented.Field("Size").Getter!.ReturnValues[0].Comment).Should().Be(("The size.", "A count of items."));
        Extract.Sample("VisualBasic")["Sheet"].Method("get_Cell").Comment.Should().Be("One cell.");
    }

    [Theory]
    [InlineData("Heir", null, "A store from another assembly.")]
    [InlineData("Stranger", null, "A store from another assembly.")]
    [InlineData("Runner", null, "Can be run.")]
    [InlineData("Heir", "Find", "Finds a value.")]
    [InlineData("Heir", "Run", "Runs it.\n\nOwn remarks.")]
    [InlineData("Heir", "Clear", "Forgets everything.\n\nIt cannot be undone.")]
    [InlineData("Heir", "Wrap", "Before. Runs it. After.")]
    [InlineData("Heir", "GetHashCode", "Serves as the default hash function.")]
    [InlineData("Heir", "Ping", "")]
    [InlineData("Extensions", "get_IsBlank", "Whether there is nothing to read.")]
    public void Inheritdoc_is_followed(string @class, string? method, string comment) => (method is null ? Idl[@class].Comment : Idl[@class].Method(method).Comment).Should().Be(comment);

    [Fact]
    public void A_constructor_inherits_from_a_protected_one() => Idl["Heir"].Constructors[0].Comment.Should().Be("Opens the store.");

    [Fact]
    public void Inherited_parameter_comments_follow_the_position_and_a_cycle_gives_a_warning()
    {
        Idl["Heir"].Method("Find").Parameter("number").Comment.Should().Be("What to look for.");
        Idl.Module.Tags["warnings"].Split('\n').Should().HaveCount(2).And.AllSatisfy(line => line.Should().Match("inheritdoc of M:Fixtures.Heir.P?ng was cut*cycle"));
    }

    [Fact]
    public void A_framework_assembly_has_the_docs_of_its_reference_pack()
    {
        IdlJson core = Extract.Sample("CoreLib");
        core["String"].Comment.Should().Be("Represents text as a sequence of UTF-16 code units.");
        core["List_1"].Method("Add").Comment.Should().Be("Adds an object to the end of the List.");
        core["Environment_SpecialFolder"].Comment.Should().NotBeEmpty();
    }

    [Fact]
    public void With_docs_off_there_are_no_comments() => Extract.Sample("CSharp", "docs=false").Callables.Should().OnlyContain(function => function.Comment.Length == 0);

    [Theory]
    [InlineData("Newtonsoft")]
    [InlineData("FSharp.Core")]
    public void Every_summary_that_XDocument_reads_is_a_comment_with_the_same_words(string sample)
    {
        IdlJson idl = Extract.Sample(sample);
        ILookup<string?, string> comments = idl.Classes.Select(each => (each.Tags, each.Comment)).Concat(idl.Callables.Select(each => (each.Tags, each.Comment)))
            .Concat(idl.Classes.SelectMany(each => each.Fields).Select(each => (each.Tags, each.Comment))).ToLookup(each => each.Tags.GetValueOrDefault("doc_id"), each => each.Comment);
        (string Id, XElement Summary)[] summaries = [.. XDocument.Load(Path.ChangeExtension(Samples.PathOf(sample), ".xml"), LoadOptions.PreserveWhitespace).Descendants("member")
            .DistinctBy(member => member.Attribute("name")!.Value).Where(member => member.Element("summary")?.Value.Trim().Length > 0)
            .Select(member => (member.Attribute("name")!.Value, member.Element("summary")!)).Where(each => comments.Contains(each.Item1))];

        summaries.Should().HaveCountGreaterThan(1400);
        summaries.Where(each => comments[each.Id].Any(comment => comment.Length == 0 || !each.Summary.DescendantNodes().OfType<XText>().All(text => Squeeze(comment).Contains(Squeeze(text.Value).Replace("*/", "* /", StringComparison.Ordinal), StringComparison.Ordinal))))
            .Select(each => each.Id).Should().BeEmpty();
    }

    private static string Squeeze(string text) => Space().Replace(text, " ").Trim();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Space();
}
