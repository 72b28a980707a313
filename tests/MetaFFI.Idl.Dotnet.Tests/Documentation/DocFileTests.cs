using System.Text;

namespace MetaFFI.Idl.Dotnet.Tests.Documentation;

public sealed class DocFileTests : IDisposable
{
    private const string Sound = """<member name="T:Fixtures.Dependency.Size"><summary>Sound.</summary></member>""";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("utf-8", false, "\n")]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-32", true, "\r")]
    [InlineData("windows-1252", false, "\r\n")]
    [InlineData("iso-8859-1", false, "\n")]
    [InlineData("ibm850", false, "\n")]
    public void Every_way_to_save_the_file_gives_the_same_comment(string name, bool withMark, string newLine)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        string xml = $"<?xml version='1.0' encoding='{name}'?>\n" + Document("<summary>\n  Größe\n  &#x20AC; <code>\n  a\n    b\n</code></summary>");
        IdlJson idl = With([.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(xml.ReplaceLineEndings(newLine))]);
        idl["Level"].Comment.Should().Be("Größe €\n\na\n  b");
        idl.Module.Tags.Should().NotContainKey("warnings");
    }

    [Theory]
    [InlineData("<summary>a <![CDATA[<b> & </member>]]> <!-- <member name=\"x\"> --> c</summary>", "a <b> & </member> c")]
    [InlineData("Forgot the <c>summary</c>.", "Forgot the summary.")]
    [InlineData("<summary>x<see cref='M:A.B`1.#ctor(System.Int32)' title='a>b'/>, <see cref=\"!:Lost\"/>, <see href='u'/></summary>", "xB, Lost, u")]
    [InlineData("<summary>a<br/>b<ul><li><p>c</p><ol><li>d</li></ol></li></ul>e <code>f</code></summary>", "a\nb\n- c\n  1. d\ne f")]
    [InlineData(@"<summary>*/ *&#1;/ \u \\u \\\x \N \n &#x202E;&#x85;</summary>", @"* / * / \\u \\u \\\\x \\N \n ")]
    public void Odd_but_sound_xml_is_read(string body, string comment) => With(Encoding.UTF8.GetBytes(Document(body)))["Level"].Comment.Should().Be(comment);

    [Theory]
    [InlineData("<summary>open", "<summary> is not closed")]
    [InlineData("<summary>a < b</summary>", "starts no tag")]
    [InlineData("<summary>a & b</summary>", "starts no reference")]
    [InlineData("<summary>&nbsp;</summary>", "'&nbsp;' is not")]
    [InlineData("<summary>a\0b</summary>", "NUL")]
    [InlineData("<summary>\u00E9</summary>", "not valid UTF-8")]
    public void A_bad_comment_is_left_out_with_a_warning_and_spoils_no_other(string body, string cause)
    {
        IdlJson idl = With(Encoding.Latin1.GetBytes(Document(body)));
        (idl["Level"].Comment, idl["Size"].Comment).Should().Be(("", "Sound."));
        idl.Module.Tags["warnings"].Should().Contain("Fixtures.Dependency.xml: the comment of T:Fixtures.Dependency.Level was left out").And.Contain(cause);
    }

    [Theory]
    [InlineData("", "not XML documentation")]
    [InlineData("<html>404</html>", "not XML documentation")]
    [InlineData("<doc redirect=\"%PROGRAMFILESDIR%\\a.xml\" />", "redirects")]
    [InlineData("<doc><members><member name=\"T:X\"><summ", "truncated")]
    [InlineData("<?xml version=\"1.0\" encoding=\"klingon\"?><doc/>", "unknown encoding 'klingon'")]
    public void A_bad_file_gives_a_warning(string xml, string cause) => With(Encoding.UTF8.GetBytes(xml)).Module.Tags["warnings"].Should().StartWith("Fixtures.Dependency.xml: ").And.Contain(cause);

    [Fact]
    public void No_entity_is_expanded()
    {
        string secret = _folder.Write("secret.txt", "SECRET");
        IdlJson idl = With(Encoding.UTF8.GetBytes($"<!DOCTYPE doc [<!ENTITY a \"SECRET\"><!ENTITY b SYSTEM \"file://{secret}\">]>" + Document("<summary>&a;&b;</summary>")));
        Encoding.UTF8.GetString(idl.Bytes).Should().NotContain("SECRET").And.Contain("its DTD was ignored").And.Contain("Sound.");
    }

    [Fact]
    public void Docs_are_found_in_the_en_folder() => With(Encoding.UTF8.GetBytes(Document("")), "en/")["Size"].Comment.Should().Be("Sound.");

    private static string Document(string body) => $"<doc><members><member name=\"T:Fixtures.Dependency.Level\">{body}</member>{Sound}</members></doc>";

    private IdlJson With(byte[] xml, string folder = "")
    {
        _folder.Write(folder + "Fixtures.Dependency.xml", xml);
        return Extract.From(_folder.Copy(Places.Fixture("Dependency")));
    }
}
