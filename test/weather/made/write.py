"""Writes the files in this folder with ecCodes and netCDF4, and expected.jsonl with what those libraries read back.

On Debian: apt-get install python3-eccodes python3-netcdf4 python3-pyproj, then python3 test/weather/made/write.py
"""
import json
from pathlib import Path

import eccodes as ec
import netCDF4
import numpy as np
import pyproj

HERE = Path(__file__).parent
EAST, NORTH = 0.6, -0.8
expected = {}


def height(lng, lat):
    """A smooth made-up sea state."""
    return 5 + 2 * np.sin(np.radians(2 * lat)) + 2 * np.cos(np.radians(lat)) * np.sin(np.radians(lng))


def record(name, lngs, lats, values, count=24):
    at = np.unique(np.linspace(0, len(values) - 1, count).round().astype(int))
    expected[name] = [
        [round((float(lngs[i]) + 180) % 360 - 180, 6), round(float(lats[i]), 6), round(float(values[i]), 4)] for i in at
    ]


def message(sample, keys, count):
    handle = ec.codes_grib_new_from_samples(sample)
    ec.codes_set(handle, "dataDate", 20260301)
    ec.codes_set(handle, "dataTime", 0)
    for key, value in keys.items():
        (ec.codes_set_array if isinstance(value, list) else ec.codes_set)(handle, key, value)
    ec.codes_set(handle, "bitsPerValue", 12)
    ec.codes_set_values(handle, np.arange(count, dtype=float))
    return handle


def grib(name, sample, keys, count=None, packing=None, has_gaps=False, places=None):
    handle = message(sample, keys, count or keys["Ni"] * keys["Nj"])
    ec.codes_set(handle, "paramId", 140229)
    lngs, lats = places or (ec.codes_get_array(handle, key) for key in ("longitudes", "latitudes"))
    values = height(lngs, lats)
    if packing:
        ec.codes_set(handle, "packingType", packing)
    if has_gaps:
        ec.codes_set(handle, "bitmapPresent", 1)
        values[3::7] = 9999
    ec.codes_set_values(handle, values)
    data = ec.codes_get_message(handle)
    (HERE / name).write_bytes(data)
    record(name, lngs, lats, ec.codes_get_values(ec.codes_new_from_message(data)))


def corners(lng1, lat1, lng2=None, lat2=None):
    keys = {"longitudeOfFirstGridPointInDegrees": lng1, "latitudeOfFirstGridPointInDegrees": lat1}
    if lng2 is not None:
        keys |= {"longitudeOfLastGridPointInDegrees": lng2, "latitudeOfLastGridPointInDegrees": lat2}
    return keys


def projected(kind, lng, lat, step_m, **more):
    steps = ("DiInMetres", "DjInMetres") if kind == "mercator" else ("DxInMetres", "DyInMetres")
    return {"gridType": kind, "Ni": 9, "Nj": 7, "jScansPositively": 1, **corners(lng, lat), **dict.fromkeys(steps, step_m), **more}


def laid_out(definition, lng, lat, step_m):
    """The points by PROJ, for what ecCodes 2.28 cannot place: an ellipsoid, and the south pole in GRIB1."""
    projection = pyproj.Proj(definition)
    xs, ys = np.meshgrid(*(start + step_m * np.arange(count) for start, count in zip(projection(lng, lat), (9, 7))))
    return projection(xs.ravel(), ys.ravel(), inverse=True)


for edition in (1, 2):
    plain, end = f"regular_ll_sfc_grib{edition}", f".grib{edition}"
    true_at = lambda lat: {"LaDInDegrees": lat} if edition == 2 else {}
    grib("mercator" + end, plain, projected("mercator", 177, 16, 90e3, LaDInDegrees=20, **corners(177, 16, 183.9, 20.9)))
    grib("polar-north" + end, plain, projected("polar_stereographic", 350, 62, 60e3, orientationOfTheGridInDegrees=315, **true_at(70)))
    south = {"projectionCentreFlag": 128, "orientationOfTheGridInDegrees": 100, **true_at(-71)}
    places = laid_out("+proj=stere +lat_0=-90 +lat_ts=-60 +lon_0=100 +R=6367470", 140, -62, 60e3) if edition == 1 else None
    grib("polar-south" + end, plain, projected("polar_stereographic", 140, -62, 60e3, **south), places=places)
    cone = lambda a, b, lng: {"Latin1InDegrees": a, "Latin2InDegrees": b, "LoVInDegrees": lng, **true_at(a)}
    grib("lambert" + end, plain, projected("lambert", 230, 35, 50e3, **cone(33, 45, 263)))
    if edition == 2:
        places = laid_out("+proj=lcc +lat_1=-30 +lat_2=-40 +lon_0=150 +ellps=WGS84", 160, -45, 50e3)
        keys = projected("lambert", 160, -45, 50e3, shapeOfTheEarth=5, projectionCentreFlag=128, **cone(-30, -40, 150))
        grib("lambert-south" + end, plain, keys, places=places)
    turned = {"latitudeOfSouthernPoleInDegrees": -35, "longitudeOfSouthernPoleInDegrees": 15}
    steps = {"iDirectionIncrementInDegrees": 1, "jDirectionIncrementInDegrees": 1}
    grib("rotated" + end, f"rotated_ll_sfc_grib{edition}", {"Ni": 9, "Nj": 7, **corners(356, 3, 4, -3), **steps, **turned})

    rows = list(ec.codes_get_gaussian_latitudes(16))
    gaussian = lambda i, j, west, first, last: {
        "N": 16, "Ni": i, "Nj": j, "iDirectionIncrementInDegrees": 11.25, "jScansPositively": int(first > last),
        **corners(west, rows[first], west + 11.25 * (i - 1), rows[last]),
    }
    grib("gaussian" + end, f"regular_gg_sfc_grib{edition}", gaussian(32, 32, 0, 0, 31))
    grib("gaussian-part" + end, f"regular_gg_sfc_grib{edition}", gaussian(5, 9, 90, 20, 12))

    reduced = f"reduced_gg_pl_32_grib{edition}"
    octahedral = [20 + 4 * min(i, 31 - i) for i in range(32)]
    whole = {"N": 16, "Nj": 32, "pl": octahedral, **corners(0, rows[0], 360 - 360 / 80, rows[31])}
    grib("reduced-gaussian" + end, reduced, whole, sum(octahedral))
    # In a part of a reduced Gaussian grid, a row's length is that of its whole circle.
    part = {"N": 16, "Nj": 8, "pl": octahedral[6:14], **corners(320, rows[6], 35, rows[13])}
    inside = sum(sum(1 for i in range(-n, n) if -40 * n <= 360 * i <= 35 * n) for n in part["pl"])
    grib("reduced-gaussian-part" + end, reduced, part, inside)
    lengths = [0, 24, 36, 40, 36, 24, 0]
    circles = {"Nj": 7, "pl": lengths, "jDirectionIncrementInDegrees": 10, **corners(0, 30, 351, -30)}
    grib("reduced" + end, f"reduced_ll_sfc_grib{edition}", circles, sum(lengths))
    lengths = [5, 6, 8, 9, 11]
    thinned = {"Nj": 5, "pl": lengths, "jDirectionIncrementInDegrees": 5, **corners(20, 60, 60, 40)}
    grib("reduced-part" + end, f"reduced_ll_sfc_grib{edition}", thinned, sum(lengths))

box = {"Ni": 21, "Nj": 11, **corners(10, 60, 30, 50), **steps}
for packing in ("complex", "complex_spatial_differencing", "jpeg", "ccsds", "ieee"):
    grib(f"{packing.split('_')[-1]}.grib2", "regular_ll_sfc_grib2", box, packing=f"grid_{packing}", has_gaps=packing != "ieee")


def along_axes(projection, xs, ys):
    """The positions of some points, and the parts of the one steady flow along x and along y there."""
    lngs, lats = projection(xs, ys, inverse=True)
    bearings = [pyproj.Geod(ellps="sphere").inv(lngs, lats, *projection(xs + dx, ys + dy, inverse=True))[0] for dx, dy in ((1, 0), (0, 1))]
    return lngs, lats, *(EAST * np.sin(np.radians(b)) + NORTH * np.cos(np.radians(b)) for b in bearings)


for name, edition, keys, definition in (
    ("wind-polar-north.grib1", 1, projected("polar_stereographic", 20, 65, 60e3, orientationOfTheGridInDegrees=315), "+proj=stere +lat_0=90 +lat_ts=60 +lon_0=-45"),
    ("wind-polar-south.grib2", 2, projected("polar_stereographic", 140, -62, 60e3, **south), "+proj=stere +lat_0=-90 +lat_ts=-71 +lon_0=100"),
    ("wind-lambert.grib1", 1, projected("lambert", 230, 35, 50e3, Latin1InDegrees=33, Latin2InDegrees=45, LoVInDegrees=263), "+proj=lcc +lat_1=33 +lat_2=45 +lon_0=-97"),
):
    projection, data = pyproj.Proj(definition + " +R=6367470"), b""
    for parameter in (165, 166):
        handle = message(f"regular_ll_sfc_grib{edition}", {**keys, "resolutionAndComponentFlags": 8, "paramId": parameter}, 63)
        lngs, lats = (ec.codes_get_array(handle, key) for key in ("longitudes", "latitudes"))
        ec.codes_set_values(handle, along_axes(projection, *projection(lngs, lats))[parameter - 163])
        data += ec.codes_get_message(handle)
    (HERE / name).write_bytes(data)
    record(name, lngs, lats, np.ones(63), 8)


def netcdf(name, kind, dimensions, variables):
    with netCDF4.Dataset(HERE / name, "w", format=kind) as file:
        for dimension, size in dimensions.items():
            file.createDimension(dimension, size)
        for key, (dtype, axes, values, attributes) in variables.items():
            variable = file.createVariable(key, dtype, axes.split(), fill_value=attributes.pop("_FillValue", None), zlib=kind == "NETCDF4")
            variable.setncatts(attributes)
            variable[:] = values


def clock(axis):
    return ("i4", axis, [0, 6], {"units": "hours since 2026-03-01"})


# CDF-5, with records and the types that only it has.
lngs, lats = np.meshgrid(np.arange(5.0), 50 + np.arange(3.0))
netcdf("cdf5.nc", "NETCDF3_64BIT_DATA", {"time": None, "lat": 3, "lon": 5}, {
    "time": ("i8", "time", [1772323200 * 10**9, 1772344800 * 10**9], {"units": "nanoseconds since 1970-01-01"}),
    "lat": ("u1", "lat", lats[:, 0], {}),
    "lon": ("u8", "lon", lngs[0], {"valid_max": np.uint64(360)}),
    "flag": ("u4", "time", [1, 2], {}),
    "swh": ("u2", "time lat lon", np.ma.masked_where([lngs == 9, lngs == 4], [height(lngs, lats), lngs]), {"scale_factor": 2e-4, "units": "m", "_FillValue": 65000}),
})
with netCDF4.Dataset(HERE / "cdf5.nc") as file:
    record("cdf5.nc", lngs.ravel(), lats.ravel(), file["swh"][0].ravel())

# Arakawa C grids: each component lies half a cell along its own axis from the centres, where the depth is.
turned = pyproj.Proj("+proj=omerc +lat_0=55 +lonc=3 +alpha=35 +gamma=0 +R=6371000")
columns, rows = 1e4 * np.arange(7), 1e4 * np.arange(6)
halves = lambda axis: (axis[1:] + axis[:-1]) / 2
rho, u, v = (along_axes(turned, *np.meshgrid(*axes)) for axes in ((columns, rows), (halves(columns), rows), (columns, halves(rows))))
sizes = {"ocean_time": 2, "s_rho": 2}
variables = {"ocean_time": clock("ocean_time"), "s_rho": ("f8", "s_rho", [-0.75, -0.25], {"positive": "up"})}
for point, (lngs, lats, *_) in {"rho": rho, "u": u, "v": v}.items():
    sizes |= dict(zip((f"eta_{point}", f"xi_{point}"), lngs.shape))
    variables[f"lon_{point}"] = ("f8", f"eta_{point} xi_{point}", lngs, {"units": "degree_east"})
    variables[f"lat_{point}"] = ("f8", f"eta_{point} xi_{point}", lats, {"units": "degree_north"})
variables["h"] = ("f4", "eta_rho xi_rho", np.full(rho[0].shape, 30), {"units": "meter"})
for key, values in (("u", u[2] * height(*u[:2])), ("v", v[3] * height(*v[:2]))):
    about = {"long_name": f"{key}-momentum component", "units": "meter second-1", "coordinates": f"lon_{key} lat_{key} s_rho ocean_time"}
    variables[key] = ("f4", f"ocean_time s_rho eta_{key} xi_{key}", [[0 * values, values]] * 2, about)
netcdf("staggered-roms.nc", "NETCDF3_64BIT_OFFSET", sizes, variables)
record("staggered-roms.nc", *(part.ravel() for part in (*u[:2], height(*u[:2]))), 36)

axes = {"xq": 3.25 + np.arange(5) / 2, "xh": 3 + np.arange(5) / 2, "yq": 55.25 + np.arange(4) / 2, "yh": 55 + np.arange(4) / 2}
u, v = np.meshgrid(axes["xq"], axes["yh"]), np.meshgrid(axes["xh"], axes["yq"])
netcdf("staggered-regular.nc", "NETCDF4", {"time": None, **{key: len(axis) for key, axis in axes.items()}}, {
    "time": clock("time"),
    **{key: ("f8", key, axis, {"units": "degrees_east" if key[0] == "x" else "degrees_north"}) for key, axis in axes.items()},
    "uo": ("f4", "time yh xq", [EAST * height(*u)] * 2, {"standard_name": "sea_water_x_velocity", "units": "m s-1"}),
    "vo": ("f4", "time yq xh", [NORTH * height(*v)] * 2, {"standard_name": "sea_water_y_velocity", "units": "m s-1"}),
})
record("staggered-regular.nc", *(part.ravel() for part in (*u, height(*u))))

(HERE / "expected.jsonl").write_text("".join(json.dumps(entry) + "\n" for entry in expected.items()))
