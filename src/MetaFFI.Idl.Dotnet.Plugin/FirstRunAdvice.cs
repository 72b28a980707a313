using MetaFFI.Idl.Dotnet.Text;

namespace MetaFFI.Idl.Dotnet.Plugin;

/// <summary>The default layout gives stubs that drop overloads or do not import, and MetaFFI's own command says nothing of it.</summary>
internal static class FirstRunAdvice
{
    public static void Give(string input, ExtractionOptions options)
    {
        string? program = Path.GetFileNameWithoutExtension(Environment.ProcessPath);
        if (options.NamesLayoutOrHost || !"metaffi".Equals(program, StringComparison.OrdinalIgnoreCase))
        {
            return;
        }

        const string Setting = $"{ExtractionOptions.EnvironmentVariable}=host=python3";
        string compile = $"metaffi -c --idl-plugin dotnet --idl \"{DisplayText.OneLine(input)}\" -h python3";
        string command = OperatingSystem.IsWindows() ? $"set \"{Setting}\" && {compile}" : $"{Setting} {compile}";
        try
        {
            Console.Error.WriteLine($"metaffi.idl.dll: for stubs that work, name their language (python3, jvm, go or cpp): {command}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The IDL is sound, whether or not the advice can be shown.
        }
    }
}
