"""How well methods decode one person: their comparison, its plots, and one HTML page.

Nothing here uses Qt, and all of it is safe on a worker thread. Every `progress(done, total)` may
raise to cancel. The modules are slow to import, so import them inside the work:

    results = compare_methods(examples, METHODS, progress=progress)      # comparison.py
    results = [Result(training.model.card.score, training.held_out)]     # or just a calibration's
    findings = Findings(examples, tuple(results), montage, simulated)    # findings.py
    plots = draw_plots(findings, theme(), "png", progress=progress)      # plots.py
    write_report(path, findings, progress=progress)                      # page.py
"""
