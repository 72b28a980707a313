using System.Runtime.InteropServices;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Hosting;
using MetaFFI.Runtime.Dotnet.Python;
using MetaFFI.Runtime.Dotnet.Xllr;

namespace MetaFFI.Runtime.Dotnet;

/// <summary>What we give the C half of the plugin: the same fields as <c>managed_exports</c> in runtime.h.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ManagedExports
{
    public delegate* unmanaged<nint, SlotList*, byte**, void> Call;
    public delegate* unmanaged<byte*, byte*, TypeDeclaration*, int, TypeDeclaration*, int, byte**, XCall*> LoadEntity;
    public delegate* unmanaged<long, TypeDeclaration*, int, TypeDeclaration*, int, byte**, XCall*> MakeCallable;
    public delegate* unmanaged<XCall*, void> FreeCall;
    public delegate* unmanaged<void> Exit;
    public delegate* unmanaged<Extension*, nint, int> ConnectPython;

    /// <summary>Those of the first copy of the plugin in the process, which alone are used.</summary>
    public ShimServices* Services;
}

/// <summary>Where the C half of the plugin enters. No exception leaves these: it would end the host.</summary>
internal static unsafe class Exports
{
    /// <summary>The number changes with the layout of the structs that the two halves share.</summary>
    private const string FirstCopy = "MetaFFI.Runtime.Dotnet.Exports.1";

    /// <summary>A second copy of the plugin takes the exports of the first, so that the process has one table of handles.</summary>
    [UnmanagedCallersOnly]
    public static void Start(ShimServices* services, ManagedExports* exports, byte** error)
    {
        Shim.Connect(services);
        try
        {
            lock (AppDomain.CurrentDomain)
            {
                if (AppContext.GetData(FirstCopy) is nint first)
                {
                    *exports = *(ManagedExports*)first;
                    return;
                }

                StartAsFirstCopy(services, exports);
            }
        }
        catch (Exception failure)
        {
            *error = Shim.NewError(ErrorText.Of(failure));
        }
    }

    private static void StartAsFirstCopy(ShimServices* services, ManagedExports* exports)
    {
        HostProcess.Prepare();
        *exports = new ManagedExports
        {
            Call = &XllrExports.Call,
            LoadEntity = &XllrExports.LoadEntity,
            MakeCallable = &XllrExports.MakeCallable,
            FreeCall = &XllrExports.FreeCall,
            Exit = &Exit,
            ConnectPython = &PythonExports.Connect,
            Services = services,
        };
        AppContext.SetData(FirstCopy, (nint)exports);
    }

    [UnmanagedCallersOnly]
    private static void Exit() => HostProcess.RunExitHandlers();
}
