using MetaFFI.Runtime.Dotnet.Hosting;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>Who reads a value. It matters only where no one form suits every host.</summary>
internal enum HostLanguage : byte
{
    Other,
    Python,
    Java,
    Cpp,
}

internal static unsafe class HostLanguages
{
    private const int JavaNativeInterface8 = 0x10008;
    private const int GetEnvIndex = 6;

    public static HostLanguage OfThisThread() =>
        PythonHost.KnowsThisThread() ? HostLanguage.Python : JavaKnowsThisThread() ? HostLanguage.Java : HostLanguage.Other;

    private static bool JavaKnowsThisThread()
    {
        var listMachines = (delegate* unmanaged<nint***, int, int*, int>)Shim.FindSymbol("JNI_GetCreatedJavaVMs"u8);
        nint** machine = null;
        int count = 0;
        if (listMachines is null || listMachines(&machine, 1, &count) != 0 || count == 0)
        {
            return false;
        }

        nint environment;
        var getEnvironment = (delegate* unmanaged<nint**, nint*, int, int>)(*machine)[GetEnvIndex];
        return getEnvironment(machine, &environment, JavaNativeInterface8) == 0;
    }
}
