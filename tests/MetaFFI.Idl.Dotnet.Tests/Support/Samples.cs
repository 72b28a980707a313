namespace MetaFFI.Idl.Dotnet.Tests.Support;

/// <summary>The assemblies that many tests share, by a short name.</summary>
public static class Samples
{
    private static readonly Lazy<string> HandBuiltFolder = new(WriteHandBuilt);

    public static TheoryData<string> Fixtures => ["CSharp", "FSharp", "VisualBasic", "Oddities", "Hostile"];

    public static TheoryData<string> Judged => ["CSharp", "FSharp", "VisualBasic", "Oddities", "Newtonsoft", "FSharp.Core", "CoreLib"];

    public static string PathOf(string name) => name switch
    {
        "Newtonsoft" => Places.Newtonsoft,
        "CoreLib" => Places.CoreLib,
        "Framework" => Places.Framework,
        "FSharp.Core" => Path.Join(Places.Packages, "fsharp.core/11.0.101/lib/netstandard2.1/FSharp.Core.dll"),
        "SharpSvn" => Path.Join(Places.Packages, "sharpsvn/1.14005.390/runtimes/win-x64/lib/net6.0/SharpSvn.dll"),
        "Oddities" or "Hostile" => Path.Join(HandBuiltFolder.Value, name + ".dll"),
        _ => Places.Fixture(name),
    };

    private static string WriteHandBuilt()
    {
        string folder = Directory.CreateDirectory(Path.Join(AppContext.BaseDirectory, "hand-built")).FullName;
        (byte[] hostile, string xml) = OddAssemblies.Hostile();
        File.WriteAllBytes(Path.Join(folder, "Oddities.dll"), OddAssemblies.Oddities());
        File.WriteAllBytes(Path.Join(folder, "Hostile.dll"), hostile);
        File.WriteAllText(Path.Join(folder, "Hostile.xml"), xml);
        return folder;
    }
}
