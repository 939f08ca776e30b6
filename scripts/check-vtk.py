"""Runs `mbs run --vtk`, loads the files with VTK's own reader, and compares them with closed forms.

Usage: /usr/bin/python3 scripts/check-vtk.py [the command, by default node dist/mbs.js]
"""

import subprocess
import sys
import tempfile
from math import cos, cosh, hypot, isnan, pi, sin, sinh, sqrt
from pathlib import Path
from xml.etree import ElementTree

from vtkmodules.vtkFiltersCore import vtkMassProperties, vtkTriangleFilter
from vtkmodules.vtkFiltersGeometry import vtkGeometryFilter
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

COMMAND = sys.argv[1:] or ["node", str(Path(__file__).resolve().parent.parent / "dist/mbs.js")]
E, NU, DENSITY = 200e9, 0.3, 7800
STEEL = f"material steel: elastic {{ E = {E}; nu = {NU}; density = {DENSITY} }}"
TETRAHEDRON = [((0, 0, 0), (0, 1, 0), (1, 0, 0)), ((0, 0, 0), (1, 0, 0), (0, 0, 1)),
               ((0, 0, 0), (0, 0, 1), (0, 1, 0)), ((1, 0, 0), (0, 1, 0), (0, 0, 1))]
failures = []


def load(path):
    ElementTree.parse(path)
    reader = vtkXMLUnstructuredGridReader()
    reader.AddObserver("ErrorEvent", lambda *_: failures.append(f"VTK cannot read {path.name}"))
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def run(model, files=None):
    """For each analysis, the time step and grid of each frame."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, text in {"model.mbs": model, **(files or {})}.items():
            (folder / file).write_text(text, encoding="utf-8")
        subprocess.run([*COMMAND, "run", folder / "model.mbs", "--vtk", "--out", folder], check=True, stdout=subprocess.DEVNULL)
        return {
            series.stem: [(float(entry.get("timestep")), load(folder / entry.get("file")))
                          for entry in ElementTree.parse(series).iter("DataSet")]
            for series in folder.glob("*.pvd")
        }


def report(what, error, tolerance):
    passes = error <= tolerance
    print(f"{'pass' if passes else 'FAIL'}  {what}: off by {error:.1e}, and {tolerance:g} is allowed")
    if not passes:
        failures.append(what)


def compare(what, grid, field, exact, tolerance, part=slice(None), where=lambda *_: True):
    """Compares a field at every point with a function of the undeformed position, relative to its largest value."""
    data = grid.GetPointData()
    pairs = []
    for i in range(grid.GetNumberOfPoints()):
        start = [x - u for x, u in zip(grid.GetPoint(i), data.GetArray("displacement").GetTuple(i))]
        if where(*start):
            pairs += zip(data.GetArray(field).GetTuple(i)[part], exact(*start))
    errors = [float("inf") if isnan(found) else abs(found - wanted) for found, wanted in pairs]
    report(f"{what}, {field}", max(errors) / max(abs(wanted) for _, wanted in pairs), tolerance)


def enclosed_volume(grid):
    skin, triangles, measure = vtkGeometryFilter(), vtkTriangleFilter(), vtkMassProperties()
    skin.SetInputData(grid)
    triangles.SetInputConnection(skin.GetOutputPort())
    measure.SetInputConnection(triangles.GetOutputPort())
    measure.Update()
    return measure.GetVolume()


def check_rigid_bodies():
    facets = "".join("facet normal 0 0 0\nouter loop\n" + "".join("vertex %d %d %d\n" % corner for corner in face)
                     + "endloop\nendfacet\n" for face in TETRAHEDRON)
    # The volumes of round shapes are those of the polygons that stand for them.
    shapes = [("box([1, 2, 3])", 6, 1e-9), ("cylinder(1, 2, z)", 2 * pi, 0.005), ("sphere(1)", 4 * pi / 3, 0.03),
              ('mesh("part.stl")', 1 / 6, 1e-9)]
    for shape, volume, tolerance in shapes:
        frames = run(f"""model "Spin"
            body größe: rigid {{ center = [0, 0, 0]; shape = {shape}; density = 1; angular_velocity = [0, 0, 2] }}
            joint axle: revolute {{ on = größe; axis = z }}
            analysis turn: dynamic {{ duration = 0.5; step = 1 ms; record = 0.25 }}""",
                     {"part.stl": f"solid part\n{facets}endsolid part\n"})["turn"]
        assert [time for time, _ in frames] == [0, 0.25, 0.5]
        grid = frames[-1][1]
        assert grid.GetFieldData().GetAbstractArray("body_names").GetValue(0) == "größe"
        turned = lambda x, y: (x * cos(1) - y * sin(1), x * sin(1) + y * cos(1))
        compare(shape, grid, "displacement", lambda x, y, z: (turned(x, y)[0] - x, turned(x, y)[1] - y, 0), 1e-5)
        compare(shape, grid, "velocity", lambda x, y, z: (-2 * turned(x, y)[1], 2 * turned(x, y)[0], 0), 1e-5)
        report(f"{shape}, volume", abs(enclosed_volume(grid) / volume - 1), tolerance)


def check_particle():
    grid = run("""model "Throw" { space = planar; gravity = [0, -10] }
        body stone: particle { center = [1, 2]; mass = 1; velocity = [3, 0] }
        analysis fly: dynamic { duration = 1; step = 0.25 }""")["fly"][-1][1]
    compare("particle", grid, "displacement", lambda *_: (3, -5, 0), 1e-6)
    compare("particle", grid, "velocity", lambda *_: (3, -10, 0), 1e-6)


def cantilever(space, element, rest, section="rectangle { width = 0.01; height = 0.02 }"):
    return run(f"""model "Cantilever" {{ space = {space} }}
        {STEEL}
        section bar: {section}
        element kind: {element} {{ material = steel; section = bar }}
        body arm: beam {{ element = kind; path = line(0 * x, x); divisions = 16 }}
        joint root: fixed {{ on = arm.start }}
        {rest}""")


def check_beams():
    inertia, force = 0.01 * 0.02**3 / 12, 100
    for space, element in [("planar", "ancf_cable"), ("spatial", "ancf_cable"), ("planar", "ancf_shear_beam"),
                           ("planar", "ancf_beam"), ("spatial", "ancf_beam")]:
        grid = cantilever(space, element, f"""load tip: force {{ on = arm.end; value = {force} * y }}
            analysis bend: static {{ linear = true }}""")["bend"][-1][1]
        what = f"{space} {element}"
        stress = lambda x, y, z: -force * (1 - x) * y / inertia
        deflection = lambda x, y, z: [force / (6 * E * inertia) * u for u in (-3 * y * x * (2 - x), x * x * (3 - x), 0)]
        compare(what, grid, "displacement", deflection, 3e-3)
        compare(what, grid, "stress", lambda *point: [stress(*point)], 5e-3, slice(1))
        compare(what, grid, "strain", lambda *point: [k * stress(*point) / E for k in (1, -NU, -NU)], 5e-3, slice(3))
        compare(what, grid, "von_mises", lambda *point: [abs(stress(*point))], 5e-3, where=lambda x, y, z: abs(y) > 0.009)
        compare(what, grid, "bending_moment", lambda x, y, z: (0, 0, force * (1 - x)), 5e-3)
        report(f"{what}, volume", abs(enclosed_volume(grid) / 2e-4 - 1), 0.01)


def check_torsion():
    # Timoshenko and Goodier (1970) give T / (0.246 a b^2) in the middle of the long side of a rectangle of 2 to 1.
    for section, shear, where in [
        ("circle { diameter = 0.02 }", 16 / (pi * 0.02**3), lambda *_: True),
        ("rectangle { width = 0.01; height = 0.02 }", 1 / (0.246 * 0.02 * 0.01**2), lambda x, y, z: abs(y) < 1e-3),
    ]:
        grid = cantilever("spatial", "ancf_beam", """load tip: moment { on = arm.end; value = [1, 0, 0] }
            analysis twist: static { linear = true }""", section)["twist"][-1][1]
        compare(f"twisted {section.split()[0]}", grid, "von_mises", lambda *_: [sqrt(3) * shear], 2e-3, where=where)


def check_rolled_beam():
    moment = pi * E * 0.01 * 0.02**3 / 12
    for space, value in [("planar", moment), ("spatial", f"{moment} * z")]:
        grid = cantilever(space, "ancf_cable", f"""load tip: moment {{ on = arm.end; value = {value} }}
            analysis roll: static""")["roll"][-1][1]
        circle = lambda x, y, z: ((1 / pi - y) * sin(pi * x) - x, 1 / pi - (1 / pi - y) * cos(pi * x) - y, 0)
        compare(f"{space} half circle", grid, "displacement", circle, 1e-4)
        compare(f"{space} half circle", grid, "von_mises", lambda x, y, z: [E * pi * abs(y)], 2e-3)


def check_modes():
    series = cantilever("planar", "ancf_cable", """load tip: force { on = arm.end; value = -x; during = [buckle] }
        analysis ring: modal { modes = 2 }
        analysis buckle: buckling""")
    assert [step for step, _ in series["ring"]] == [1, 2]
    root = 1.8751040687
    ratio = (cosh(root) + cos(root)) / (sinh(root) + sin(root))
    first = lambda x: (cosh(root * x) - cos(root * x) - ratio * (sinh(root * x) - sin(root * x))) / 2
    stiffness = E * 0.01 * 0.02**3 / 12
    for name, shape, key, value in [
        ("ring", first, "frequency", root**2 / (2 * pi) * sqrt(stiffness / (DENSITY * 2e-4))),
        ("buckle", lambda x: 1 - cos(pi * x / 2), "factor", pi**2 * stiffness / 4),
    ]:
        grid = series[name][0][1]
        compare(f"first mode of {name}", grid, "displacement", lambda x, y, z: [0.1 * shape(x)], 1e-3, slice(1, 2))
        report(key, abs(grid.GetFieldData().GetArray(key).GetValue(0) / value - 1), 1e-3)


def check_plates():
    """Navier's series for a simply supported square under a pressure."""
    thickness, pressure = 0.01, 1000
    rigidity = E * thickness**3 / (12 * (1 - NU**2))

    def navier(x, y, factor):
        return sum(16 * pressure / (pi**6 * rigidity * m * n * (m * m + n * n) ** 2) * factor(m * pi, n * pi)
                   * sin(m * pi * x) * sin(n * pi * y) for m in range(1, 16, 2) for n in range(1, 16, 2))

    def moments(x, y):
        return [rigidity * navier(x, y, f) for f in (lambda a, b: a * a + NU * b * b, lambda a, b: b * b + NU * a * a)]

    for element in ["ancf_thin_plate", "ancf_plate"]:
        grid = run(f"""model "Navier"
            {STEEL}
            element kind: {element} {{ material = steel; thickness = {thickness} }}
            body slab: plate {{ element = kind; surface = patch([0, 0, 0], x, y); divisions = [16, 16] }}
            joint rim: spherical {{ on = slab.boundary }}
            load air: pressure {{ on = slab; value = {-pressure} }}
            analysis bend: static {{ linear = true }}""")["bend"][-1][1]
        inside = lambda x, y, z: hypot(x - 0.5, y - 0.5) < 0.4
        stress = lambda x, y, z: [12 * z * moment / thickness**3 for moment in moments(x, y)]
        compare(element, grid, "displacement", lambda x, y, z: [navier(x, y, lambda a, b: 1)], 0.01, slice(2, 3))
        compare(element, grid, "stress", stress, 0.015, slice(2), inside)
        compare(element, grid, "plate_moment", lambda x, y, z: moments(x, y), 0.015, slice(2), inside)
        sizes = vtkCellSizeFilter()
        sizes.SetInputData(grid)
        sizes.ComputeSumOn()
        sizes.Update()
        volume = sizes.GetOutput().GetFieldData().GetArray("Volume").GetValue(0)
        report(f"{element}, volume", abs(volume / thickness - 1), 1e-3)


for check in [check_rigid_bodies, check_particle, check_beams, check_torsion, check_rolled_beam, check_modes, check_plates]:
    check()
sys.exit("\n".join(["These failed:", *failures]) if failures else 0)
