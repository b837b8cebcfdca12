# Tests and packages on every system. docs/building.md explains the optional signing secrets.
name: Test and package

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  build:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: windows-x64, runner: windows-2025 }
          - { name: macos-arm64, runner: macos-15 }
          - { name: macos-x64, runner: macos-15-intel }
          # A Linux build needs a C library at least as new as that of the system that made it.
          - { name: linux-x64, runner: ubuntu-22.04 }
    env:
      # Pull requests are never signed.
      SIGN_WINDOWS: ${{ github.event_name != 'pull_request' && secrets.WINDOWS_PFX != '' }}
      SIGN_MACOS: ${{ github.event_name != 'pull_request' && secrets.MACOS_P12 != '' }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false

      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
          cache: pip
          cache-dependency-path: build_scripts/pins.txt

      - name: Install Qt's system libraries
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          xargs sudo apt-get install --yes xvfb < build_scripts/debian-packages.txt

      - name: Install NSIS
        if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress

      - name: Lint
        if: runner.os == 'Linux'
        run: python build_scripts/dev.py lint

      - name: Test
        run: python build_scripts/dev.py test

      - name: Load the Windows certificate
        if: runner.os == 'Windows' && env.SIGN_WINDOWS == 'true'
        shell: pwsh
        env:
          PFX: ${{ secrets.WINDOWS_PFX }}
          PFX_PASSWORD: ${{ secrets.WINDOWS_PFX_PASSWORD }}
        run: |
          $file = Join-Path $env:RUNNER_TEMP certificate.pfx
          [IO.File]::WriteAllBytes($file, [Convert]::FromBase64String($env:PFX))
          $password = ConvertTo-SecureString $env:PFX_PASSWORD -AsPlainText -Force
          $certificate = Import-PfxCertificate $file -CertStoreLocation Cert:\CurrentUser\My -Password $password
          Remove-Item $file
          "CHARGEBILL_WINDOWS_CERTIFICATE=$($certificate.Thumbprint)" >> $env:GITHUB_ENV

      - name: Load the Apple credentials
        if: runner.os == 'macOS' && env.SIGN_MACOS == 'true'
        env:
          P12: ${{ secrets.MACOS_P12 }}
          P12_PASSWORD: ${{ secrets.MACOS_P12_PASSWORD }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_TEAM_ID: ${{ secrets.APPLE_TEAM_ID }}
          APPLE_APP_PASSWORD: ${{ secrets.APPLE_APP_PASSWORD }}
        run: |
          keychain="$RUNNER_TEMP/signing.keychain-db"
          password=$(uuidgen)
          security create-keychain -p "$password" "$keychain"
          security set-keychain-settings -lut 7200 "$keychain"
          security unlock-keychain -p "$password" "$keychain"
          security list-keychains -d user -s "$keychain"
          base64 --decode <<< "$P12" > "$RUNNER_TEMP/certificate.p12"
          security import "$RUNNER_TEMP/certificate.p12" -P "$P12_PASSWORD" -k "$keychain" -T /usr/bin/codesign
          rm "$RUNNER_TEMP/certificate.p12"
          security set-key-partition-list -S apple-tool:,apple: -k "$password" "$keychain" > /dev/null
          echo "CHARGEBILL_MACOS_IDENTITY=Developer ID Application" >> "$GITHUB_ENV"
          if [ -n "$APPLE_ID" ]; then
            xcrun notarytool store-credentials chargebill --keychain "$keychain" \
              --apple-id "$APPLE_ID" --team-id "$APPLE_TEAM_ID" --password "$APPLE_APP_PASSWORD"
            echo "CHARGEBILL_NOTARY_PROFILE=chargebill" >> "$GITHUB_ENV"
            echo "CHARGEBILL_NOTARY_KEYCHAIN=$keychain" >> "$GITHUB_ENV"
          fi

      - name: Package, and try the frozen program
        run: ${{ runner.os == 'Linux' && 'xvfb-run --auto-servernum' || '' }} python build_scripts/dev.py package

      - uses: actions/upload-artifact@v4
        with:
          name: ChargeBill-${{ matrix.name }}
          path: dist/ChargeBill-*
          if-no-files-found: error
