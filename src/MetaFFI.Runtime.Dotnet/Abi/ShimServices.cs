using System.Runtime.InteropServices;
using System.Text;

namespace MetaFFI.Runtime.Dotnet.Abi;

/// <summary>What the C half of the plugin gives us: the same fields as <c>shim_services</c> in exports.c.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ShimServices
{
    public nint CallWithValues;
    public nint CallWithoutValues;
    public delegate* unmanaged<nuint, byte*> AllocateMemory;
    public delegate* unmanaged<void*, void> FreeMemory;
    public delegate* unmanaged<Slot*, void> FreeSlots;
    public delegate* unmanaged<byte*, nint, TypeDeclaration*, sbyte, TypeDeclaration*, sbyte, byte**, XCall*> MakeCallable;
    public delegate* unmanaged<byte*, XCall*, byte**, void> FreeCall;
    public delegate* unmanaged<byte*, nint> FindSymbol;
    public delegate* unmanaged<int> EnterPython;
    public delegate* unmanaged<int, void> LeavePython;
    public int HasJoined;
    public int LacksIcu;
}

internal static unsafe class Shim
{
    private static ShimServices* s_services;

    public static ref readonly ShimServices Services => ref *s_services;

    public static void Connect(ShimServices* services) => s_services = services;

    /// <summary>A function of any library in the process, or 0. The name is a UTF-8 literal, which ends in a zero.</summary>
    public static nint FindSymbol(ReadOnlySpan<byte> name)
    {
        fixed (byte* text = name)
        {
            return Services.FindSymbol(text);
        }
    }

    /// <summary>Text for the host to free.</summary>
    public static byte* NewError(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text.Replace("\0", "\\0", StringComparison.Ordinal) + '\0');
        byte* error = Services.AllocateMemory((nuint)bytes.Length);
        if (error is not null)
        {
            bytes.CopyTo(new Span<byte>(error, bytes.Length));
        }

        return error;
    }

    /// <summary>Reads and frees a host's error, if there is one.</summary>
    public static string? TakeError(byte* error)
    {
        string? text = Marshal.PtrToStringUTF8((nint)error);
        if (error is not null)
        {
            Services.FreeMemory(error);
        }

        return text;
    }

    /// <summary>An <c>xcall</c> that comes back to us with <paramref name="target"/> as its context.</summary>
    public static XCall* NewCall(object target, bool hasValues)
    {
        var call = (XCall*)NativeMemory.Alloc((nuint)sizeof(XCall));
        nint function = hasValues ? Services.CallWithValues : Services.CallWithoutValues;
        *call = new XCall(function, GCHandle.ToIntPtr(GCHandle.Alloc(target)));
        return call;
    }

    public static void DeleteCall(XCall* call)
    {
        GCHandle.FromIntPtr(call->Context).Free();
        NativeMemory.Free(call);
    }
}
