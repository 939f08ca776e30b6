#!/usr/bin/env python3
"""Peer cases for Exudyn, written against its public Python API.

    python3 exudyn_cases.py CASE [key=value ...]      prints one JSON line
    python3 exudyn_cases.py --version                 prints the version of Exudyn

CASE is a name in CASES below. Keys are the keyword arguments of the case function
and the solver options in SOLVER. races.ts has the fastest settings found.
SI units. solverSeconds is process CPU time of the solve alone (no model building).
"""
import contextlib
import inspect
import json
import os
import sys
import time
from math import cos, pi, sin

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.exudynFast = True  # the module variant without range checks
sys.dont_write_bytecode = True
with contextlib.redirect_stdout(sys.stderr):
    import exudyn as exu
    import exudyn.itemInterface as item
    from exudyn.advancedUtilities import CreateSymbolicUserFunction
    from exudyn.rigidBodyUtilities import RigidBodyInertia
import numpy as np

exu.config.printToConsole = False
OUT = exu.OutputVariableType
G = 9.81
SOLVER = dict(
    rho=0.8,  # spectral radius of generalised-alpha
    modified=1,  # 0 full Newton, 1 modified Newton, 2 one Jacobian per step
    rtol=1e-8, atol=1e-10,  # Exudyn's default Newton tolerances
    increment=0,  # 1: test the Newton increment instead of the residual
    contractivity=0.5,  # slower convergence than this renews the Jacobian
    maxModified=8,  # iterations before the Jacobian is renewed
    reuse=1,  # reuse the analysed sparsity pattern
    dense=0,
    adaptive=0,  # 1: allow the step to be cut when Newton fails
    switches=5, switchTol=1.0,  # contact-state iterations per step, tolerance in N
    initialAccelerations=1,  # 0: start from zero accelerations
    timers=0,
)
TIMERS = ("factorization newtonIncrement integrationFormula ODE2RHS AERHS totalJacobian "
          "massMatrix reactionForces postNewton overhead writeSolution python").split()


class SolverFailed(Exception):
    pass


class Model:
    def __init__(self, options):
        self.container = exu.SystemContainer()
        self.mbs = self.container.AddSystem()
        self.given = options
        self.ground = self.mbs.AddObject(item.ObjectGround())
        self.zero = self.coordinate(self.mbs.AddNode(item.NodePointGround()), 0)
        self.keepAlive = []

    def coordinate(self, node, index):
        return self.mbs.AddMarker(item.MarkerNodeCoordinate(nodeNumber=node, coordinate=index))

    def hold(self, node, *indices):
        for i in indices:
            last = self.mbs.AddObject(item.ObjectConnectorCoordinate(
                markerNumbers=[self.zero, self.coordinate(node, i)]))
        return last

    def drive(self, node, index, law):
        """Prescribe one displacement coordinate; law(t) is recorded and evaluated in C++."""
        constraint = self.hold(node, index)

        def offset(mbs, t, itemNumber, lOffset):
            return law(t)
        recorded = CreateSymbolicUserFunction(self.mbs, offset, "offsetUserFunction", constraint)
        self.keepAlive.append(recorded)
        self.mbs.SetObjectParameter(constraint, "offsetUserFunction", recorded)

    def weight(self, body, g):
        marker = self.mbs.AddMarker(item.MarkerBodyMass(bodyNumber=body))
        self.mbs.AddLoad(item.LoadMassProportional(markerNumber=marker, loadVector=g))

    def point(self, body, local):
        return self.mbs.AddMarker(item.MarkerBodyPosition(bodyNumber=body, localPosition=local))

    def watchNode(self, node, what=OUT.Position):
        return self.mbs.AddSensor(item.SensorNode(
            nodeNumber=node, outputVariableType=what, storeInternal=True, writeToFile=False))

    def watchBody(self, body, local, what=OUT.Position):
        return self.mbs.AddSensor(item.SensorBody(
            bodyNumber=body, localPosition=local, outputVariableType=what,
            storeInternal=True, writeToFile=False))

    def at(self, sensor, t):
        data = self.mbs.GetSensorStoredData(sensor)
        return np.array([np.interp(t, data[:, 0], column) for column in data[:, 1:].T])

    def solve(self, end, h, sample, **defaults):
        o = {**SOLVER, **defaults, **self.given}
        s = exu.SimulationSettings()
        s.solutionSettings.writeSolutionToFile = False
        s.parallel.numberOfThreads = 1
        s.linearSolverType = (exu.LinearSolverType.EigenDense if o["dense"]
                              else exu.LinearSolverType.EigenSparse)
        s.linearSolverSettings.reuseAnalyzedPattern = bool(o["reuse"])
        s.displayComputationTime = bool(o["timers"])
        part, solver = s.timeIntegration, exu.MainSolverImplicitSecondOrder()
        part.endTime, part.numberOfSteps = end, round(end / h)
        part.generalizedAlpha.spectralRadius = o["rho"]
        part.generalizedAlpha.computeInitialAccelerations = bool(o["initialAccelerations"])
        s.solutionSettings.sensorsWritePeriod = sample
        part.verboseMode = 0
        part.adaptiveStep = bool(o["adaptive"])
        part.discontinuous.maxIterations = o["switches"]
        part.discontinuous.iterationTolerance = o["switchTol"]
        newton = part.newton
        newton.useModifiedNewton = o["modified"] > 0
        newton.modifiedNewtonJacUpdatePerStep = o["modified"] == 2
        newton.relativeTolerance, newton.absoluteTolerance = o["rtol"], o["atol"]
        newton.newtonResidualMode = o["increment"]
        newton.modifiedNewtonContractivity = o["contractivity"]
        newton.maxModifiedNewtonIterations = o["maxModified"]

        start = time.process_time()
        self.mbs.Assemble()
        assembled, wall = time.process_time(), time.perf_counter()
        ok = solver.SolveSystem(self.mbs, s)
        cpu, wall = time.process_time() - assembled, time.perf_counter() - wall
        it = solver.it
        steps = it.currentStepIndex - 1
        self.stats = dict(
            ok=bool(ok), solverSeconds=round(cpu, 5), wallSeconds=round(wall, 5),
            assembleSeconds=round(assembled - start, 4), steps=steps,
            newtonIterations=it.newtonStepsCount, jacobians=it.newtonJacobiCount,
            newtonSolves=it.discontinuousIterationsCount,
            coordinates=self.mbs.systemData.ODE2Size(), constraints=self.mbs.systemData.AEsize(),
            microsecondsPerStep=round(1e6 * cpu / max(steps, 1), 2),
            solver={k: v for k, v in o.items() if v != SOLVER[k]})
        if o["timers"]:  # Exudyn's timers run on the wall clock, so give shares
            shares = {k: 100 * getattr(solver.timer, k) / solver.timer.total for k in TIMERS}
            self.stats["timerPercent"] = {k: round(v, 1) for k, v in shares.items() if v >= 0.05}
        if not ok:
            self.stats.update(failedAt=it.currentTime, lastResidual=solver.conv.residual)
            raise SolverFailed


def cable_line(m, start, length, n, velocity=lambda x: [0, 0, 0, 0], **section):
    nodes = [m.mbs.AddNode(item.NodePoint2DSlope1(
        referenceCoordinates=[start + length * i / n, 0, 1, 0],
        initialVelocities=velocity(length * i / n))) for i in range(n + 1)]
    return nodes, [m.mbs.AddObject(item.ObjectANCFCable2D(
        nodeNumbers=[a, b], physicsLength=length / n, **section)) for a, b in zip(nodes, nodes[1:])]


def cable_pendulum(m, n=64, h=1e-3, quadrature=0):
    area, second = 0.02**2, 0.02**4 / 12
    nodes, elements = cable_line(
        m, 0, 2.0, n, physicsMassPerLength=2000 * area, physicsAxialStiffness=2e8 * area,
        physicsBendingStiffness=2e8 * second, useReducedOrderIntegration=quadrature)
    for e in elements:
        m.weight(e, [0, -G, 0])
    m.hold(nodes[0], 0, 1)
    tip = m.watchNode(nodes[-1])
    # The round-off floor of the residual rises steeply with n, and at n = 4096 Newton
    # diverges in the first step unless the step may be cut.
    m.solve(1.0, h, max(h, 1e-3), rtol=1e-4, atol=max(1e-10, 2e-2 * (n / 4096)**3.5),
            adaptive=int(n > 2048))
    return {"tip": {t: m.at(tip, t)[:2] for t in (0.5, 1.0)}}


def belt_drive(m, mu=1.2, n=60, h=1e-5, segments=2, cN=1e8, cT=1e7, bristle=0.0,
               normalDamping=0.0, axialDamping=0.0, curved=0.0, segmentNormals=1, quadrature=0,
               end=1.0):
    """cN and bristle in N/m^3, cT and normalDamping in N s/m^3; n is a multiple of 4."""
    mbs, choose = m.mbs, exu.symbolic.IfThenElse
    r, thick, width, d = 0.09995, 0.01, 0.08, 0.1 * pi
    rb, q = r + thick / 2, n // 4
    pulleys = []
    for x in (0.0, d):
        node = mbs.AddNode(item.NodeRigidBody2D(referenceCoordinates=[x, 0, 0]))
        mbs.AddObject(item.ObjectRigidBody2D(nodeNumber=node, physicsMass=1.0, physicsInertia=0.25))
        pulleys.append(node)
    m.hold(pulleys[0], 1)
    m.hold(pulleys[1], 0, 1)
    m.drive(pulleys[0], 0, lambda t: choose(t < 0.05, -0.05 * t, -0.0025 + 0 * t))
    m.drive(pulleys[0], 2, lambda t: choose(t < 0.05, 0 * t, choose(
        t < 0.6, (t - 0.05) * (t - 0.05) * (6 / 0.55), 3.3 + 12 * (t - 0.6))))

    def arc(cx, a):
        return [cx + rb * cos(a), rb * sin(a), -sin(a), cos(a)]
    # counter-clockwise: lower span, driven pulley, upper span, driver
    places = ([[d * i / q, -rb, 1, 0] for i in range(q)]
              + [arc(d, pi * (i / q - 0.5)) for i in range(q)]
              + [[d - d * i / q, rb, -1, 0] for i in range(q)]
              + [arc(0, pi * (i / q + 0.5)) for i in range(q)])
    lengths = ([d / q] * q + [pi * rb / q] * q) * 2
    nodes = [mbs.AddNode(item.NodePoint2DSlope1(referenceCoordinates=p)) for p in places]
    hubs = [mbs.AddMarker(item.MarkerNodeRigid(nodeNumber=p)) for p in pulleys]
    for i, length in enumerate(lengths):
        e = mbs.AddObject(item.ObjectANCFCable2D(
            nodeNumbers=[nodes[i], nodes[(i + 1) % len(nodes)]], physicsLength=length,
            physicsMassPerLength=1036 * thick * width, physicsAxialStiffness=1e7 * thick * width,
            physicsBendingStiffness=1e7 * width * thick**3 / 12, physicsAxialDamping=axialDamping,
            strainIsRelativeToReference=curved, useReducedOrderIntegration=quadrature))
        m.weight(e, [0, -G, 0])
        face = mbs.AddMarker(item.MarkerBodyCable2DShape(
            bodyNumber=e, numberOfSegments=segments, verticalOffset=thick / 2))
        patch = width * length / segments
        for hub in hubs:
            state = mbs.AddNode(item.NodeGenericData(
                numberOfDataCoordinates=3 * segments,
                initialCoordinates=np.repeat([1.0, -2.0, 0.0], segments).tolist()))
            mbs.AddObject(item.ObjectContactFrictionCircleCable2D(
                markerNumbers=[hub, face], nodeNumber=state, numberOfContactSegments=segments,
                circleRadius=r, contactStiffness=cN * patch, contactDamping=normalDamping * patch,
                frictionVelocityPenalty=cT * patch, frictionStiffness=bristle * patch,
                frictionCoefficient=mu, useSegmentNormals=bool(segmentNormals)))
    spin = m.watchNode(pulleys[1], OUT.AngularVelocity)
    m.solve(end, h, 1e-3, rtol=1e-4, atol=1e-3, switches=3, adaptive=1)
    instants = [t for t in (0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 0.9, 1.0) if t <= end]
    return {"driven_speed": {t: m.at(spin, t)[2] for t in instants}}


def rigid_body(m, mass, moments, centre, rotation="RotationEulerParameters"):
    return m.mbs.CreateRigidBody(
        inertia=RigidBodyInertia(mass, np.diag(moments)), referencePosition=list(centre),
        nodeType=getattr(exu.NodeType, rotation), gravity=[0, -G, 0])


def rigid_chain(m, n=100, h=1e-3, rotation="RotationRotationVector"):
    a, b = 0.1, 0.02
    mass = 7800 * a * b * b
    moments = [mass * b * b / 6] + [mass * (a * a + b * b) / 12] * 2
    previous, bodies = m.point(m.ground, [0, 0, 0]), []
    for i in range(n):
        bodies.append(rigid_body(m, mass, moments, [a * (i + 0.5), 0, 0], rotation))
        m.mbs.AddObject(item.ObjectJointSpherical(
            markerNumbers=[previous, m.point(bodies[-1], [-a / 2, 0, 0])]))
        previous = m.point(bodies[-1], [a / 2, 0, 0])
    tip, tenth = (m.watchBody(body, [a / 2, 0, 0]) for body in (bodies[-1], bodies[9]))
    m.solve(0.5, h, 0.5, rtol=1e-4)
    return {"tip": {0.5: m.at(tip, 0.5)}, "tenth": {0.5: m.at(tenth, 0.5)}}


def plate_pendulum(m, n=8, h=1e-3, quadrature=0):
    from exudyn.shells import ShellMesh
    a, b = 0.6, 0.4
    mesh = ShellMesh(vertices=[[0, 0, 0], [a, 0, 0], [a, b, 0], [0, b, 0]], numberOfElementsX=n,
                     numberOfElementsY=n, youngsModulus=1e7, poissonsRatio=0.3, density=1150,
                     thickness=0.01)
    mesh.CreateANCFThinPlateElements(m.mbs)
    for e in mesh.elementNumbers:
        m.mbs.SetObjectParameter(e, "useReducedOrderIntegration", quadrature)
        m.weight(e, [0, 0, -G])
    m.hold(mesh.vertexNodeNumbers[0], 0, 1, 2)
    far = m.watchNode(mesh.vertexNodeNumbers[2])
    m.solve(0.3, h, 0.1, rtol=1e-4, atol=1e-6)
    return {"corner": {t: m.at(far, t) for t in (0.1, 0.2, 0.3)}}


CASES = {f.__name__.replace("_", "-"): f for f in (cable_pendulum, belt_drive, rigid_chain, plate_pendulum)}


def main(argv):
    if argv == ["--version"]:
        print(exu.__version__)
        return 0
    if not argv or argv[0] not in CASES:
        raise SystemExit(f"usage: exudyn_cases.py {'|'.join(CASES)} [key=value ...]")
    case = CASES[argv[0]]
    parameters = {k: p.default for k, p in inspect.signature(case).parameters.items() if k != "m"}
    options = {}
    for word in argv[1:]:
        key, _, text = word.partition("=")
        if key in parameters:
            parameters[key] = type(parameters[key])(text)
        elif key in SOLVER:
            options[key] = type(SOLVER[key])(text)
        else:
            raise SystemExit(f"unknown key {key}; known: {', '.join([*parameters, *SOLVER])}")
    model = Model(options)
    with contextlib.redirect_stdout(sys.stderr):
        try:
            values = case(model, **parameters)
        except SolverFailed:
            values = None
    print(json.dumps(dict(case=argv[0], exudyn=exu.__version__, parameters=parameters,
                          values=values, **model.stats), default=lambda a: a.tolist()))
    return 0 if values else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
