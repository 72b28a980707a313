using System.Text;
using MetaFFI.Idl.Dotnet.Cli.Diff;
using MetaFFI.Idl.Dotnet.Cli.Reading;

namespace MetaFFI.Idl.Dotnet.Tests.Cli;

public sealed class DiffTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("class C { }", "class C { public void M() { } }", "Minor", "added C.M()")]
    [InlineData("class C { }", "class C { } public class D { public void M() { } }", "Minor", "added class D")]
    [InlineData("class C { public void M() { } }", "class C { private void M() { } }", "Major", "removed C.M()")]
    [InlineData("class C { public int P { get; set; } }", "class C { public int P { get; } }", "Major", "removed C.set_P(int value)")]
    [InlineData("class C { public int M() => 0; }", "class C { public long M() => 0; }", "Major", "changed C.M() -> int: return value result is now long (int64), was int (int32)")]
    [InlineData("class C { public void M(int a) { } }", "class C { public void M(int b) { } }", "Major", "changed C.M(int a): parameter a is now named b")]
    [InlineData("class C { public void M(int a = 1) { } }", "class C { public void M(int a = 2) { } }", "Minor", "changed C.M(int a = 1): parameter a: default is now 2, was 1")]
    [InlineData("class C { public void M() { } }", "class C { public static void M() { } }", "Major", "changed C.M(): now static")]
    [InlineData("class C { public void M() { } }", "class C { [System.Obsolete] public void M() { } }", "Minor", "changed C.M(): now deprecated")]
    [InlineData("class C { }", "sealed class C { }", "Major", "changed class C: now sealed")]
    [InlineData("enum E { A }", "enum E { A = 1 }", "Major", "changed static E.get_A() -> E: value is now 1, was 0")]
    [InlineData("interface I { }", "interface I { void M(); }", "Major", "added abstract I.M(): every implementation must add it")]
    [InlineData("interface I { } public class C : I { }", "interface I { } public class C { }", "Major", "changed class C: interfaces is now none, was I")]
    [InlineData("interface I { } public class C { }", "interface I { } public class C : I { }", "Minor", "changed class C: interfaces is now I, was none")]
    public void A_change_is_named_with_the_version_step_that_it_needs(string old, string now, string step, string change)
    {
        ChangeReport diff = Diff("public " + old, "public " + now);
        diff.Changes.Select(each => $"{each.Verb} {each.Text}").Should().Equal(change);
        diff.Step.ToString().Should().Be(step);
    }

    [Theory]
    [InlineData("", "class A.Timer: generated name Timer is now A_Timer")]
    [InlineData("layout=flat", "A.Timer_New() -> A.Timer: generated name Timer_New is now A_Timer_New", "A.Timer_ReleaseHandle(A.Timer this_instance): generated name Timer_ReleaseHandle is now A_Timer_ReleaseHandle")]
    public void A_new_namesake_moves_a_generated_name(string options, params string[] moves) =>
        Diff("namespace A { public class Timer; }", "namespace A { public class Timer; } namespace B { public class Timer; }", options)
            .Changes.Where(change => change.Breaks).Select(change => change.Text).Should().Equal(moves);

    [Theory]
    [InlineData("")]
    [InlineData("layout=flat,inherited=true")]
    public void A_library_does_not_differ_from_itself_without_its_docs(string options) =>
        Diff(Extract.Sample("Newtonsoft", options), Extract.From(File.ReadAllBytes(Places.Newtonsoft), options)).Changes.Should().BeEmpty();

    [Fact]
    public void Two_real_versions_differ_by_the_ids_that_came()
    {
        IdlJson[] versions = [.. ((string[])["13.0.1", "13.0.3"]).Select(version => Extract.From(Places.Nupkg("newtonsoft.json", version), "framework=netstandard2.0"))];
        string[] came = [.. versions[1].Callables.Select(function => function.Path).Except(versions[0].Callables.Select(function => function.Path))];
        came.Should().Contain(path => path.Contains("JsonCloneSettings", StringComparison.Ordinal));
        Diff(versions[0], versions[1]).Changes.Where(change => change.Verb is "added" or "removed").Select(change => $"{change.Verb} {change.Text}")
            .Should().Contain("added class Newtonsoft.Json.Linq.JsonCloneSettings").And.NotContainMatch("removed*");
    }

    [Theory]
    [InlineData("{}", "not a whole IDL file")]
    [InlineData("""{"idl_source":"a","target_language":"dotnet","modules":[null]}""", "not a whole IDL file")]
    [InlineData("""{"idl_source":"a","target_language":"go","modules":[]}""", "this is IDL for 'go'")]
    public void Json_that_is_not_our_idl_is_an_error(string json, string cause) =>
        Assert.Throws<ExtractionException>(() => new IdlFile("a.json").Parse(Encoding.UTF8.GetBytes(json))).Message.Should().StartWith($"a.json: {cause}");

    private ChangeReport Diff(IdlJson old, IdlJson now) =>
        new DiffCommand(_folder.Write("old.json", old.Bytes), _folder.Write("new.json", now.Bytes), new ExtractionOptions()).Compare("stubs");

    private ChangeReport Diff(string old, string now, string options = "") =>
        Diff(Extract.From(Compiler.Compile(old), options), Extract.From(Compiler.Compile(now), options));
}
