using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MetaFFI.Runtime.Dotnet.Handles;
using MetaFFI.Runtime.Dotnet.Hosting;
using MetaFFI.Runtime.Dotnet.Loading;
using MetaFFI.Runtime.Dotnet.Members;
using CallSite = MetaFFI.Runtime.Dotnet.Calls.CallSite;

namespace MetaFFI.Runtime.Dotnet.Python;

/// <summary>Where the extension module's slots lead. No exception leaves these: it would end the host.</summary>
internal static unsafe class PythonExports
{
    private static bool s_isConnected;

    /// <summary>Gives 0, or -1 with Python's error set.</summary>
    [UnmanagedCallersOnly]
    public static int Connect(Extension* extension, nint module)
    {
        try
        {
            if (!s_isConnected)
            {
                s_isConnected = true;
                new Thread(WarmUp) { IsBackground = true }.Start();
                nint library = extension->PythonLibrary;
                NativeLibrary.SetDllImportResolver(typeof(CPython).Assembly, (name, _, _) => name == CPython.Library ? library : 0);
            }

            Fill(extension);

            // Taking the lock once has the shim watch for Python's exit.
            PythonLock.Take().Dispose();
            Commands.AddTo(module);
            PythonWrappers.Unwrap = value => Wrappers.Find(value) is null ? null : PythonReader.Unwrap(value);
            return 0;
        }
        catch (Exception failure)
        {
            PythonErrors.Raise(failure);
            return -1;
        }
    }

    /// <summary>
    /// The first import and the first call each spend most of their time loading code, which another core can do meanwhile.
    /// </summary>
    private static void WarmUp()
    {
        AssemblyIndex.Read(typeof(PythonExports).Assembly.Location);
        new CallSite(new MemberRequest(Access.Call, typeof(Math), nameof(Math.ScaleB), IsStatic: true)).Invoke(null, 1, 1);
    }

    private static void Fill(Extension* extension)
    {
        extension->Call = &Call;
        extension->Next = &Next;
        extension->Release = &Release;
        extension->GetBuffer = &GetBuffer;
        extension->ReleaseBuffer = &ReleaseBuffer;
        extension->ConstructSite = ConstructorSite.Shared.Handle;
        extension->GetMissingSite = new CommandSite("__getattr__", given => Attributes.Get(given[0], Py.ToText(given[1]))).Handle;
        extension->SetMissingSite = new CommandSite("__setattr__", given => Attributes.Set(given[0], Py.ToText(given[1]), given[2])).Handle;
        Py.Extension = *extension;
    }

    /// <summary>.NET never recompiles an entry point, so each hot one only passes the call on to a method that it does recompile.</summary>
    [UnmanagedCallersOnly]
    private static nint Call(nint site, nint self, nint* arguments, nint count, nint keywords) =>
        Dispatch(site, self, arguments, count, keywords);

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static nint Dispatch(nint site, nint self, nint* arguments, nint count, nint keywords)
    {
        Unsafe.SkipInit(out CallFrame frame);
        frame.Self = self;
        frame.Arguments = arguments;
        frame.Count = (int)count;
        frame.Keywords = keywords;
        frame.ThreadState = 0;
        try
        {
            if (PythonObject.AnyIsAbandoned || LateCopies.AnyIsWaiting)
            {
                PythonObject.DropAbandoned();
                LateCopies.Finish();
            }

            return GCHandle<Site>.FromIntPtr(site).Target.Call(ref frame);
        }
        catch (Exception failure)
        {
            frame.Relock();
            return PythonErrors.Raise(failure);
        }
    }

    [UnmanagedCallersOnly]
    private static nint Next(long handle) => Advance(handle);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static nint Advance(long handle)
    {
        try
        {
            return Unsafe.As<Cursor>(Wrappers.ObjectOf(handle)).Next();
        }
        catch (Exception failure)
        {
            return PythonErrors.Raise(failure);
        }
    }

    [UnmanagedCallersOnly]
    private static void Release(long handle) => HandleTable.TryRelease(handle);

    [UnmanagedCallersOnly]
    private static int GetBuffer(nint array, BufferView* view, int wishes)
    {
        try
        {
            ArrayBuffers.Fill(array, view, wishes);
            return 0;
        }
        catch (Exception failure)
        {
            PythonErrors.Raise(failure);
            return -1;
        }
    }

    [UnmanagedCallersOnly]
    private static void ReleaseBuffer(BufferView* view) => ArrayBuffers.Release(view);
}
