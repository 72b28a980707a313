using Microsoft.CodeAnalysis;

namespace MetaFFI.Idl.Dotnet.Tests.Documentation;

public sealed class LayoutAndSourceTests : IDisposable
{
    private const string Source = """
        /// <summary>Adds an item. <para>First.</para><para id="two">Second.</para></summary>
        /// <remarks>Takes the <c>lock</c>.</remarks><example>Add(1)</example>
        /// <param name="count">How many.</param><param name="note">Why.</param>
        public void Add(int count, string note) { }
        /// <inheritdoc cref="Add"/>
        public void Again(int count, string note) { }
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Holds an order.\n\nIt can be:\n- open\n  - new\n- paid", "Holds an order.\n\nIt can be:\n- open\n  - new\n- paid")]
    [InlineData("Steps:\n1. Open\nthe till\n2. Pay", "Steps:\n1. Open the till\n2. Pay")]
    [InlineData("The least is\n1. The most is\n5. So.", "The least is 1. The most is 5. So.")]
    [InlineData("Described at\n\nthe end.", "Described at the end.")]
    [InlineData("Use:\n```\nif (a)\n    b();\n```\nDone.", "Use:\n```\nif (a)\n    b();\n```\nDone.")]
    [InlineData("# Plans\nTwo:\n| A | B |\n| 1 | 2 |\nNo more.", "# Plans\nTwo:\n| A | B |\n| 1 | 2 |\nNo more.")]
    [InlineData("<table><tr><th>A</th><th>B</th></tr>\n\n<tr><td><p>1</p></td><td>2<br/>3</td></tr></table>", "A | B\n1 | 2 3")]
    [InlineData("<list type='table'><item><term>A</term><description>B</description><description>C</description></item></list>", "- A: B | C")]
    [InlineData("Call <see cref='Overload:Shop.Cart.Add'/> or <see cref='!:Overload:Shop.Cart.Pay'/>.", "Call Cart.Add or Cart.Pay.")]
    [InlineData(
        "<format type='text/markdown'><![CDATA[\n## Limits\nAsk <xref:Shop.Till.Open%2A?x=y>, [it](xref:Shop.Till.Pay(System.Int32)) or xref:so.\n\n- one\n]]></format>",
        "## Limits\nAsk Till.Open, it or xref:so.\n\n- one")]
    public void A_comment_keeps_its_layout(string summary, string expected) =>
        Of($"/// <summary>\n/// {summary.Replace("\n", "\n/// ", StringComparison.Ordinal)}\n/// </summary>\npublic class Cart {{ }}")["Cart"].Comment.Should().Be(expected);

    [Theory]
    [InlineData("Add", "/remarks", "Takes the lock.")]
    [InlineData("Again", "/remarks/node()", "Takes the lock.")]
    [InlineData("Add", "/param[@name='note']", "Why.")]
    [InlineData("Add", "//para[@id]", "Second.")]
    [InlineData("Add", "/summary/para[1]", "First.")]
    [InlineData("Add", "/summary/text()", "Adds an item.")]
    [InlineData("Add", "/example | /remarks/c", "Add(1)\n\nlock")]
    [InlineData("Add", "/*[not(self::summary or self::example) and not(@name != 'count')][last()]", "How many.")]
    public void An_inheritdoc_in_a_part_gives_what_its_path_selects(string cref, string path, string expected) =>
        Heir($"""/// <summary><inheritdoc cref="{cref}" path="{path}"/></summary>""").Comment.Should().Be(expected);

    [Fact]
    public void Each_inheritdoc_has_its_own_source_and_a_seealso_hides_none()
    {
        FunctionJson heir = Heir("""
            /// <inheritdoc cref="Add" path="/remarks"/><seealso cref="Cart"/>
            /// <param name="count"><inheritdoc cref="Add" path="/param[@name='note']"/> <inheritdoc cref="Again"/></param>
            """);
        (heir.Comment, heir.Parameter("count").Comment).Should().Be(("Takes the lock.", "Why. How many."));
    }

    [Fact]
    public void A_path_that_cannot_be_followed_is_a_warning() =>
        Of($"public class Cart {{\n{Source}\n/// <inheritdoc cref=\"Add\" path=\"/a[count(b)]\"/>\npublic void Fill() {{ }} }}").Module.Tags["warnings"].Should().Contain("/a[count(b)]");

    [Fact]
    public void A_delegates_call_has_the_comment_of_its_type()
    {
        FunctionJson invoke = Of("""
            /// <summary>Picks.</summary><param name="total">In cents.</param><returns>Whether to keep it.</returns>
            public delegate bool Filter(int total);
            """)["Filter"].Method("Invoke");
        (invoke.Comment, invoke.Parameter("total").Comment, invoke.ReturnValues[0].Comment).Should().Be(("Picks.", "In cents.", "Whether to keep it."));
    }

    [Theory]
    [InlineData("(string text)")]
    [InlineData("<T>(System.Collections.Generic.List<T> text)")]
    public void The_receiver_of_an_extension_block_has_the_blocks_comment(string receiver) => Of($$"""
        public static class Texts {
            /// <param name="text">What to search.</param>
            extension{{receiver}} {
                /// <param name="least">The shortest.</param>
                public int Words(int least) => 0;
            }
        }
        """)["Texts"].Method("Words").Parameters.Select(parameter => parameter.Comment).Should().Equal("What to search.", "The shortest.");

    [Fact]
    public void The_comments_of_fsharp_are_found_under_its_own_ids()
    {
        IdlJson idl = Extract.Sample("FSharp");
        idl["Documented"].Fields.Select(each => each.Comment).Concat(idl["Documented"].Methods.Select(each => each.Comment))
            .Should().BeEquivalentTo("Most items.", "Adds cells.", "Walks.", "Doubles.", "Doubles.");
        (idl["Shape"].Method("NewCircle").Comment, idl["Shape"].Field("Empty").Comment, idl["Shape"].Method("op_Implicit").Comment).Should().Be(("Round.", "Nothing.", "As a code."));
    }

    [Fact]
    public void The_comments_of_cpp_cli_are_found_under_its_own_ids() => Extract.Sample("SharpSvn")["SvnClient"].Methods
        .Single(method => method.Tags["doc_id"] == "M:SharpSvn.SvnClient.Revert(System.Collections.Generic.ICollection{System.String})").Comment.Should().StartWith("Restore pristine");

    [Fact]
    public void A_modifier_in_an_id_is_passed_over()
    {
        _folder.Write("Library.xml", """
            <doc><members><member name="M:Meter.Scale(System.Int32!System.Runtime.CompilerServices.IsConst@,System.Int32|Other.IsLong)">Scales.</member></members></doc>
            """);
        Extract.From(_folder.Write("Library.dll", Compiler.Compile("public class Meter { public void Scale(ref int a, int b) { } }")))["Meter"].Method("Scale").Comment.Should().Be("Scales.");
    }

    [Fact]
    public void In_the_flat_layout_members_carry_the_status_of_their_class()
    {
        IdlJson idl = Of("""
            [System.Obsolete("Use Basket.")] public class Cart { public static int Count; [System.Obsolete("Own.")] public void Wipe() { } public class Line { } }
            [System.Flags] public enum Basket { Full }
            """, "layout=flat");
        idl.Callables.Where(each => each.Name.Contains("Cart", StringComparison.Ordinal)).Select(each => each.Tags["deprecated"]).Order()
            .Should().Equal(["Own.", .. Enumerable.Repeat("Use Basket.", 6)]);
        idl.Module.Globals.Select(each => each.Tags.Text()).Should().SatisfyRespectively(
            full => full.Should().Contain("flags").And.NotContain("deprecated"), count => count.Should().Contain("deprecated=Use Basket."));
    }

    private FunctionJson Heir(string comment) => Of($"public class Cart {{\n{Source}\n{comment}\npublic void Fill(int count) {{ }} }}")["Cart"].Method("Fill");

    private IdlJson Of(string source, string options = "")
    {
        using (FileStream image = File.Create(_folder["Library.dll"]), xml = File.Create(_folder["Library.xml"]))
        {
            Compiler.Create(source).Emit(image, xmlDocumentationStream: xml).Diagnostics.Should().NotContain(each => each.Severity == DiagnosticSeverity.Error);
        }

        return Extract.From(_folder["Library.dll"], options);
    }
}
