namespace FatigueGrpc.Server.Scheduling;

/// <summary>Lets a thread that polls sleep while there is nothing to see, so that an idle server uses no processor time.</summary>
internal sealed class IdleSleep(int idleLooksUntilSleep)
{
    private readonly object _gate = new();
    private volatile bool _isAsleep;
    private int _idleLooks;

    /// <summary>For the polling thread, after each look. After enough idle ones it blocks until <see cref="Wake"/>.</summary>
    public void Looked(bool sawWork)
    {
        _idleLooks = sawWork ? 0 : _idleLooks + 1;
        if (_idleLooks == idleLooksUntilSleep)
        {
            // One more look follows the announcement, for work that started just before it.
            _isAsleep = true;
        }
        else if (_idleLooks > idleLooksUntilSleep)
        {
            _idleLooks = 0;
            lock (_gate)
            {
                while (_isAsleep)
                {
                    Monitor.Wait(_gate);
                }
            }
        }
    }

    /// <summary>For any thread that has started work. It takes no lock while the polling thread is awake.</summary>
    public void Wake()
    {
        if (_isAsleep)
        {
            lock (_gate)
            {
                _isAsleep = false;
                Monitor.Pulse(_gate);
            }
        }
    }
}
