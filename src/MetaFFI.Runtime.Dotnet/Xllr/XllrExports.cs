using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaFFI.Runtime.Dotnet.Errors;
using MetaFFI.Runtime.Dotnet.Handles;
using MetaFFI.Runtime.Dotnet.Hosting;
using MetaFFI.Runtime.Dotnet.Loading;

namespace MetaFFI.Runtime.Dotnet.Xllr;

/// <summary>What MetaFFI's functions are forwarded to. No exception leaves these: it would end the host.</summary>
internal static unsafe class XllrExports
{
    /// <summary>.NET never recompiles such an entry point, so precompiled code, which inlines nothing, would stay.</summary>
    [UnmanagedCallersOnly]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Call(nint context, SlotList* values, byte** error)
    {
        Entity entity = Unsafe.As<Entity>(GCHandle<object>.FromIntPtr(context).Target);
        Span<Slot> arguments = values is null ? [] : values[0].Slots;
        Span<Slot> results = values is null ? [] : values[1].Slots;
        Slot.Reset(results);
        try
        {
            entity.Invoke(arguments, results);
        }
        catch (Exception failure)
        {
            TakeBack(results);
            Report(failure, entity, error);
        }

        HostValues.Free(arguments);
    }

    [UnmanagedCallersOnly]
    public static XCall* LoadEntity(
        byte* modulePath, byte* entityPath, TypeDeclaration* parameters, int parameterCount, TypeDeclaration* results, int resultCount,
        byte** error)
    {
        try
        {
            Shim.FindHostsSoon();
            ReadOnlySpan<byte> path = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(entityPath);
            bool isFromStub = path.IndexOf("metaffi_guest_lib="u8) >= 0;
            DeclaredType[] inputs = TypeDeclaration.Copy(parameters, parameterCount, withAliases: !isFromStub);
            DeclaredType[] outputs = TypeDeclaration.Copy(results, resultCount, withAliases: false);
            Module module = ModulePaths.Open(MemoryMarshal.CreateReadOnlySpanFromNullTerminated(modulePath));
            var declaration = new Declaration(inputs, outputs, isFromStub) { Module = module };
            var entity = new PathEntity(module, path.ToArray(), declaration);
            if (!isFromStub)
            {
                entity.Bind();
            }

            return XCalls.New(entity, entity.HasValues);
        }
        catch (Exception failure)
        {
            Report(failure, null, error);
            return null;
        }
    }

    [UnmanagedCallersOnly]
    public static XCall* MakeCallable(
        long handle, TypeDeclaration* parameters, int parameterCount, TypeDeclaration* results, int resultCount, byte** error)
    {
        try
        {
            object held = HandleTable.Get(handle);
            Delegate function = held as Delegate ?? throw new CallException("make_callable takes the handle of a delegate");
            var declaration = new Declaration(
                TypeDeclaration.Copy(parameters, parameterCount, withAliases: false),
                TypeDeclaration.Copy(results, resultCount, withAliases: false),
                isFromStub: false);
            var entity = new DelegateEntity(function, declaration);
            entity.Bind();
            return XCalls.New(entity, entity.HasValues);
        }
        catch (Exception failure)
        {
            Report(failure, null, error);
            return null;
        }
    }

    [UnmanagedCallersOnly]
    public static void FreeCall(XCall* call) => XCalls.Delete(call);

    /// <summary>The host reads no result of a call that failed, so it could never release those that were written.</summary>
    private static void TakeBack(Span<Slot> results)
    {
        foreach (ref Slot result in results)
        {
            if (result.Type == HostType.Handle)
            {
                HandleTable.TryRelease(result.Handle.Value);
            }
            else if (result.Type.IsArray && !result.Type.IsPacked)
            {
                TakeBack(result.Items);
            }
        }

        Slot.Reset(results);
    }

    private static void Report(Exception failure, Entity? entity, byte** error)
    {
        ErrorText.Last = failure;
        try
        {
            string text = ErrorText.Of(failure, entity?.Callee?.ToString());
            *error = Shim.NewError(Modules.ExplainMissing(failure) is { } places ? $"{text}\n{places}" : text);
        }
        catch (Exception)
        {
            *error = Shim.NewError(failure.GetType().Name);
        }
    }
}
