using Microsoft.CodeAnalysis;

namespace MetaFFI.Idl.Dotnet.Tests.Calls;

/// <summary>Each library runs with the files that it would have in a program of its own, whatever else is loaded.</summary>
public sealed class RightAssemblyTests : IDisposable
{
    private const string Converted = """
        [System.ComponentModel.TypeConverter(typeof(Parser))] public class Tint { }
        public class Parser : System.ComponentModel.TypeConverter
        {
            public override object ConvertFrom(System.ComponentModel.ITypeDescriptorContext _, System.Globalization.CultureInfo __, object text) => new Tint();
        }
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [NeedsFact("python3")]
    public void A_later_release_with_the_same_assembly_version_is_not_replaced_by_an_earlier_one()
    {
        Library("Early", "Part.Release()", Versions("3.0", "3.0.1") + "public class Part { public static int Release() => 1; }");
        Library("Late", "Part.Release()", Versions("3.0", "3.0.9") + "public class Part { public static int Release() => 9; }");
        Run("""print(bind("Early/Early.dll").Early_Run(), bind("Late/Late.dll").Late_Run())""").Should().Be("1 9\n");
    }

    [NeedsFact("python3")]
    public void Unrelated_files_of_one_name_each_serve_their_own_library()
    {
        Library("Tea", "Kettle.Heat", Versions("1.0", "1.0") + "public class Kettle { public static int Heat => 100; }");
        Library("Ice", "Fridge.Heat", Versions("1.0", "1.0") + "public class Fridge { public static int Heat => 4; }");
        Run("""print(bind("Tea/Tea.dll").Tea_Run(), bind("Ice/Ice.dll").Ice_Run())""").Should().Be("100 4\n");
    }

    [NeedsFact("python3")]
    public void A_types_name_means_the_version_of_the_library_that_gives_it()
    {
        const string Converts = """System.ComponentModel.TypeDescriptor.GetConverter(typeof(Tint)).ConvertFrom("") is Tint""";
        Library("One", Converts, Versions("1.0", "1.0") + Converted);
        Library("Two", Converts, Versions("2.0", "2.0") + Converted);
        Run("""
            one, two = bind("One/One.dll"), bind("Two/Two.dll")
            print(one.One_Run(), two.Two_Run())
            print(*[n.Dotnet_Text(n.Dotnet_Get(n.Dotnet_Type("Tint"), "Assembly")).split(", ")[1] for n in (one, two)])
            """).Should().Be("True True\nVersion=1.0.0.0 Version=2.0.0.0\n");
    }

    [NeedsFact("python3")]
    public void A_library_sees_a_program_around_it()
    {
        Library("App", """
            $"{System.Reflection.Assembly.GetEntryAssembly().GetName().Name} {System.Environment.GetCommandLineArgs()[^1]} "
            + (System.Reflection.Assembly.LoadFrom(typeof(Tint).Assembly.Location) == typeof(Tint).Assembly) + " " + System.Type.GetType("Tint, Part")
            """, Converted);
        Run("""print(bind("App/App.dll").App_Run())""").Should().Be("App argument True Tint\n");
    }

    [NeedsFact("cc")]
    public void A_package_file_has_a_location_its_data_and_its_native_siblings_until_the_host_exits()
    {
        byte[] inner = Native("inner", "int inner(void) { return 20; }");
        byte[] outer = Native("outer", "int inner(void); int outer(void) { return inner() + 1; }", _folder["libinner.so"]);
        byte[] library = Compiler.Compile("""
            public class Packed
            {
                [System.Runtime.InteropServices.DllImport("outer")] static extern int outer();
                static string Data => System.IO.Path.ChangeExtension(typeof(Packed).Assembly.Location, ".txt");
                public static string Run() => $"{outer()}|{System.IO.File.ReadAllText(Data)}|{Data}";
            }
            """, "Packed");
        string package = _folder.Write("Packed.nupkg", Zip.Of(
            Zip.Nuspec("Packed"), ("lib/net8.0/Packed.dll", library), ("lib/net8.0/Packed.txt", "data"u8.ToArray()),
            ("runtimes/linux/native/libinner.so", inner), ("runtimes/linux/native/libouter.so", outer)));
        string[] parts = ProcessTests.Call(package, "class=Packed,callable=Run").Succeeded().Output.TrimEnd().Split('|');
        parts[..2].Should().Equal("21", "data");
        File.Exists(parts[2]).Should().BeFalse();
    }

    [NeedsFact("cc")]
    public void Joined_modules_share_a_package_that_has_only_native_code()
    {
        byte[] library = Compiler.Compile("""public class Half { [System.Runtime.InteropServices.DllImport("other")] public static extern int other(); }""", "Half");
        string managed = _folder.Write("Half.nupkg", Zip.Of(Zip.Nuspec("Half"), ("lib/net8.0/Half.dll", library)));
        string native = _folder.Write("Other.nupkg", Zip.Of(Zip.Nuspec("Other"), ("runtimes/linux/native/libother.so", Native("other", "int other(void) { return 8; }"))));
        ProcessTests.Call($"{managed};{native}", "class=Half,callable=other").Succeeded().Output.Should().Be("8\n");
    }

    private static string Versions(string assembly, string file) =>
        $"""[assembly: System.Reflection.AssemblyVersion("{assembly}"), System.Reflection.AssemblyFileVersion("{file}")]""";

    private byte[] Native(string name, string source, params string[] linked)
    {
        string file = _folder[$"lib{name}.so"];
        Command.Run("cc", ["-shared", "-fPIC", "-o", file, _folder.Write($"{name}.c", source), .. linked, $"-Wl,-soname,lib{name}.so,-rpath,$ORIGIN"]).Succeeded();
        return File.ReadAllBytes(file);
    }

    private void Library(string name, string result, string dependency)
    {
        byte[] part = Compiler.Compile(dependency, "Part");
        _folder.Write($"{name}/Part.dll", part);
        string source = $"public class {name} {{ public static object Run() => {result}; }}";
        _folder.Write($"{name}/{name}.dll", Compiler.Compile(source, name, references: MetadataReference.CreateFromImage(part)));
    }

    private string Run(string code) =>
        PythonHost.WithStandIn(_folder.Write("script.py", $"from bind import bind\n{code}\n"), _folder.Path, "argument").Succeeded().Output;
}
