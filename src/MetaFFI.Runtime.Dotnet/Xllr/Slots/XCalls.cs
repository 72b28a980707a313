using System.Runtime.InteropServices;
using MetaFFI.Runtime.Dotnet.Hosting;

namespace MetaFFI.Runtime.Dotnet.Xllr;

internal static unsafe class XCalls
{
    /// <summary>An <c>xcall</c> that comes back to us with <paramref name="target"/> as its context.</summary>
    public static XCall* New(object target, bool hasValues)
    {
        var call = (XCall*)NativeMemory.Alloc((nuint)sizeof(XCall));
        nint function = hasValues ? Shim.Services.CallWithValues : Shim.Services.CallWithoutValues;
        *call = new XCall(function, GCHandle.ToIntPtr(GCHandle.Alloc(target)));
        return call;
    }

    public static void Delete(XCall* call)
    {
        GCHandle.FromIntPtr(call->Context).Free();
        NativeMemory.Free(call);
    }
}
