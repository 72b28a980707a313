using System.Reflection;
using System.Runtime.Loader;
using MetaFFI.Idl.Dotnet.Cli.Diff;
using MetaFFI.Idl.Dotnet.Tests.Calls;
using MetaFFI.Idl.Dotnet.Tests.Calls.Host;
using Microsoft.CodeAnalysis;

namespace MetaFFI.Idl.Dotnet.Tests.Cli;

[Collection(Stubs.Collection)]
public sealed class CallersDiffTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Dotnet_callers_break_where_the_rules_say_from_an_assembly_or_from_saved_idl()
    {
        string Saved(int column) => _folder.Write($"{column}.json", Extract.From(Side(column), "protected=true,inherited=true").Bytes);
        ShouldBe('D', Broken(Side(1), Side(2), "dotnet"));
        ShouldBe('D', Broken(Saved(1), Saved(2), "dotnet"));
    }

    [Fact]
    public void ApiCompat_reports_what_the_rules_say() =>
        ShouldBe('A', ApiCompat(Side(1), Side(2)).Output.Split('\n').Where(line => line.StartsWith("CP", StringComparison.Ordinal)));

    /// <summary>.NET's rules allow the first, and ApiCompat passes it.</summary>
    [Theory]
    [InlineData("public class T { static int f; public static ref readonly int F() => ref f; }", "public class T { static int f; public static ref int F() => ref f; }", "T.F()")]
    [InlineData("public class B { } public class T : B { public int F; }", "public class B { public int F; } public class T : B { }", "new T().F")]
    public void A_compiled_caller_really_fails_where_we_are_stricter_than_the_rules(string old, string now, string call)
    {
        byte[] caller = Compiler.Compile($"public class Caller {{ public static int Run() => {call}; }}", "Caller", references: MetadataReference.CreateFromImage(Compiler.Compile(old)));
        _folder.Write("Library.dll", Compiler.Compile(now));
        ProcessTests.Call(_folder.Write("Caller.dll", caller), "class=Caller,callable=Run").Errors.Should().Match("System.Missing*Exception*");
    }

    [Fact]
    public void Old_stubs_break_where_the_rules_say_from_an_assembly_or_from_saved_idl()
    {
        ShouldBe('C', Broken(Side(1), Side(2), "calls"));
        ShouldBe('C', Broken(_folder.Write("old.json", Extract.From(Side(1)).Bytes), Side(2), "calls"));
    }

    /// <summary>Binding shows neither a handle that no longer fits nor an argument that is no longer optional. Reflection does.</summary>
    [Fact]
    public void The_runtime_plugin_binds_every_old_path_but_those_that_break()
    {
        (string old, string now) = (Side(1), Side(2));
        IEnumerable<FunctionJson> bindable = Extract.From(old).Callables.Where(each => !each.Tags.ContainsKey("unbindable") && !BindingTests.LacksTypeArguments(each));
        Assembly after = new AssemblyLoadContext("new").LoadFromAssemblyPath(now);
        IEnumerable<string> unseen = new AssemblyLoadContext("old").LoadFromAssemblyPath(old).GetExportedTypes()
            .Where(type => after.GetType(type.FullName!) is { } same && PromisesOf(type).Except(PromisesOf(same)).Any()).Select(type => type.FullName!);
        ShouldBe('C', bindable.Select(function => BindingTests.RefusalOf(now, function)).OfType<string>().Concat(unseen));

        static IEnumerable<string> PromisesOf(Type type) =>
        [
            $"struct: {type.IsValueType}",
            .. type.GetInterfaces().Concat(BasesOf(type)).Where(each => each.IsVisible).Select(each => each.Name),
            .. from method in type.GetMethods() from parameter in method.GetParameters() where parameter.IsOptional select $"{method} {parameter.Position}",
        ];
        static Type[] BasesOf(Type type) => type.BaseType is { } parent ? [parent, .. BasesOf(parent)] : [];
    }

    [Theory]
    [InlineData("Newtonsoft.Json@13.0.1", "Newtonsoft.Json@13.0.3")]
    [InlineData("Newtonsoft.Json@13.0.3", "Newtonsoft.Json@13.0.1")]
    public void On_a_real_pair_the_verdict_is_apicompats(string old, string now)
    {
        static string FileOf(string package) => Path.Join(Places.Packages, package.ToLowerInvariant().Replace('@', '/'), "lib/netstandard2.0/Newtonsoft.Json.dll");
        Broken(FileOf(old), FileOf(now), "dotnet").Any().Should().Be(ApiCompat(FileOf(old), FileOf(now)).ExitCode != 0);
    }

    [Theory]
    [InlineData("dotnet")]
    [InlineData("calls")]
    public void A_type_may_move_to_another_assembly_only_behind_a_forwarder(string callers)
    {
        const string Cart = "public class Cart { public class Line { } public void Clear() { } }";
        string old = _folder.Write("old/Library.dll", Compiler.Compile(Cart + "public class Till { }"));
        PortableExecutableReference core = MetadataReference.CreateFromFile(_folder.Write("new/Core.dll", Compiler.Compile(Cart, "Core")));
        string now = _folder.Write("new/Library.dll", Compiler.Compile("[assembly: System.Runtime.CompilerServices.TypeForwardedTo(typeof(Cart))] public class Till { }", references: core));
        Broken(old, now, callers).Should().BeEmpty();
        _folder.Write("new/Library.dll", Compiler.Compile("public class Till { }"));
        Broken(old, _folder["new"], callers).Should().Contain("class Cart: it is now in Core, with no forwarder");
    }

    [Theory]
    [InlineData("dotnet")]
    [InlineData("calls")]
    public void An_interface_that_no_caller_can_name_may_go(string callers) =>
        Run("public interface I<X> { } class H { } public class T : I<H> { }", "public interface I<X> { } public class T { }", "--for", callers).Succeeded();

    [Fact]
    public void A_lower_assembly_version_breaks_dotnet_callers() =>
        Run("[assembly: System.Reflection.AssemblyVersion(\"2.0\")] public class T { }", "public class T { }", "--for", "dotnet").Output.Should().Contain("is lower than 2.0.0.0");

    [Fact]
    public void The_filters_apply_to_protected_members_too()
    {
        (string old, string now) = ("public class Cart { protected void Recount() { } public void Wipe() { } }", "public class Cart { }");
        Run(old, now, "--for", "dotnet", "--exclude", "Cart.Wipe").Output.Should().Contain("Recount").And.NotContain("Wipe");
        Run(old, now, "--for", "dotnet", "--exclude", "Cart.Wipe;Cart.Recount").ExitCode.Should().Be(0);
        Run(old, now, "--for", "dotnet", "--include", "Nothing").Errors.Should().Contain("matches nothing");
    }

    [Fact]
    public void Saved_idl_serves_on_either_side_with_a_warning_where_it_cannot_answer_all()
    {
        string old = Saved("old.json", "public class B { } public class T : B { public void F() { } public void G() { } public override string ToString() => \"\"; }");
        string now = Saved("new.json", "public class B { public void F() { } } public class T : B { }");
        Broken(old, now, "calls").Should().Equal("T.G()");
        Broken(old, now, "dotnet").Should().Equal("T.G()");
        Command.Run(Places.CommandLine, ["diff", old, now, "--for", "dotnet"]).Errors.Should().Contain("old.json does not hold all").And.Contain("--protected --inherited");
    }

    [Theory]
    [InlineData("stubs", "")]
    [InlineData("stubs", "layout=flat")]
    [InlineData("calls", "")]
    [InlineData("calls", "host=jvm")]
    [InlineData("dotnet", "protected=true,inherited=true")]
    public void The_filters_hold_for_saved_idl(string callers, string options)
    {
        const string Now = "public class Cart { public void Keep() { } }";
        string old = Saved("old.json", "public class Cart { public void Keep() { } public void Wipe() { } } public class Till { }", options);
        foreach (string now in new[] { Saved("new.json", Now, options), _folder.Write("Library.dll", Compiler.Compile(Now)) })
        {
            string Changes(string filters) => string.Join('\n', new DiffCommand(old, now, ExtractionOptions.Parse(filters)).Compare(callers).Changes);
            Changes("include=Cart").Should().Contain("Wipe").And.NotContain("Till");
            Changes("exclude=Cart.Wipe").Should().Contain("Till").And.NotContain("Wipe");
            Changes("exclude=Cart.Wipe;Till").Should().BeEmpty();
            Assert.Throws<ExtractionException>(() => Changes("include=Nothing")).Message.Should().Contain("matches nothing");
        }
    }

    [Fact]
    public void A_package_that_drops_a_framework_breaks_dotnet_callers()
    {
        byte[] library = Compiler.Compile("public class T { }");
        string Package(params string[] frameworks) =>
            _folder.Write($"{frameworks.Length}.nupkg", Zip.Package("Library", "", [.. frameworks.Select(each => ($"lib/{each}/Library.dll", library))]));
        Broken(Package("net8.0", "net48"), Package("net8.0"), "dotnet").Should().Equal("assembly Library: its package no longer serves net48");
        Broken(Package("net8.0", "net48"), Package("netstandard2.0"), "dotnet").Should().BeEmpty();
    }

    [Theory]
    [InlineData("--layout", "flat")]
    [InlineData("--host", "jvm")]
    public void The_flat_layout_sees_a_lost_base_class(params string[] flags)
    {
        Command diff = Run("public class Store { } public class Cellar : Store { }", "public class Store { } public class Cellar { }", flags);
        (diff.ExitCode, diff.Output.Split('\n')[1]).Should().Be((1, "  changed  class Cellar: its handle is no longer taken for Store"));
    }

    [Fact]
    public void A_saved_file_decides_the_host() =>
        new DiffCommand(_folder.Write("old.json", Extract.Sample("Calls", "host=jvm").Bytes), Places.Fixture("Calls"), new ExtractionOptions()).Compare("stubs").Changes.Should().BeEmpty();

    [Fact]
    public void Where_only_names_moved_the_last_line_names_the_other_questions()
    {
        const string Old = "public class Cart { public void Add(string item) { } }";
        Run(Old, Old.Replace("{ } }", "{ } public void Add(string item, int count) { } }", StringComparison.Ordinal)).Output.Should().Match("*major\nOnly generated names moved*calls*dotnet*");
        Run(Old, "public class Cart { }").Output.Should().EndWith("major\n");
    }

    private static IEnumerable<string> Broken(string old, string now, string callers) =>
        new DiffCommand(old, now, new ExtractionOptions()).Compare(callers).Changes.Where(change => change.Breaks).Select(change => change.Text);

    private static Command ApiCompat(string old, string now)
    {
        string tool = Places.ApiCompat;
        Command run = Command.Run("dotnet", ["--roll-forward", "Major", tool, "--left", old, "--right", now, "--enable-rule-cannot-change-parameter-name"]);
        return run with { Bytes = [.. run.Bytes, .. System.Text.Encoding.UTF8.GetBytes(run.Errors)] };
    }

    private static void ShouldBe(char mark, IEnumerable<string> reports) => ChangeRules.ShouldBe(marks => marks.Contains(mark), reports);

    private string Side(int column) => ChangeRules.Write(_folder, column);

    private string Saved(string name, string source, string options = "") => _folder.Write(name, Extract.From(Compiler.Compile(source), options).Bytes);

    private Command Run(string old, string now, params string[] flags) => Command.Run(
        Places.CommandLine,
        ["diff", _folder.Write("old/Library.dll", Compiler.Compile(old)), _folder.Write("new/Library.dll", Compiler.Compile(now)), .. flags]);
}
